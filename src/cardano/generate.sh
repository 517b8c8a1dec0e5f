#!/bin/sh
# Writes generated/ from the schemas beside this file. With --verify, it only checks that those modules are current.
set -e
cd "$(dirname "$0")"
generate() { node ../../dist/cli.js --generate --bytes hex "$@"; }

generate "$@" --cddl ledger.cddl --edition 2 --out generated/ledger.ts \
  --rule certificate --rule action --rule genesis-update --rule required-guards --rule balance-intervals --rule native \
  --skip unread --rename parameters.rest=unknown \
  --convert pot=../convert#toPot --convert payments=../convert#toPayments --convert cost-models=../convert#toCostModels

generate "$@" --cddl byron.cddl --edition 2 --out generated/byron.ts \
  --rule key-and-signature --rule script-and-redeemer --rule main-header --rule boundary-header --rule payloads \
  --skip attributes --convert phase=../convert#toPhase --convert share-table=../convert#toShareTable \
  --convert vss-certificate=../convert#toVssCertificate --convert parameters=../convert#toByronParameters

generate "$@" --blueprint plutus-data.json --out generated/plutus-data.ts
