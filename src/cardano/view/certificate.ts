import type { Certificate, InstantRewards, PoolRegistration, Relay } from '../model/certificate';
import { showAddress, showAnchor, showColdKey, showDrep, showHotKey, showPool } from './common';
import {
  digits,
  type Fields,
  fields,
  type Format,
  hex,
  listOf,
  lovelace,
  nullable,
  pairsOf,
  plain,
  text,
} from './formats';

const showRelay: Format<Relay> = (relay, style) => {
  switch (relay.kind) {
    case 'address':
      return fields(relay, style, { kind: plain, port: plain, ipv4: plain, ipv6: plain });
    case 'host':
      return fields(relay, style, { kind: plain, port: plain, name: text });
    case 'service':
      return fields(relay, style, { kind: plain, name: text });
  }
};

const showPoolRegistration: Format<PoolRegistration, Fields> = (pool, style) =>
  fields(pool, style, {
    kind: plain,
    pool: showPool,
    vrfKeyHash: hex,
    blsKey: plain,
    pledge: lovelace,
    cost: lovelace,
    margin: plain,
    rewardAddress: showAddress,
    owners: plain,
    relays: listOf(showRelay),
    metadata: nullable(showAnchor),
  });

const showRecipients: Format<InstantRewards['to']> = (to, style) =>
  typeof to === 'bigint' ? lovelace(to, style) : pairsOf(plain, lovelace)(to, style);

const showTransfer: Format<InstantRewards> = (transfer, style) =>
  fields(transfer, style, { from: plain, to: showRecipients });

const showCertificateFields: Format<Certificate, Fields> = (certificate, style) => {
  const kind = plain;
  const stake = { kind, credential: plain };
  const drep = { kind, credential: showDrep };
  const anchor = nullable(showAnchor);
  switch (certificate.kind) {
    case 'stakeRegistration':
    case 'stakeDeregistration':
      return fields(certificate, style, stake);
    case 'stakeDelegation':
      return fields(certificate, style, { ...stake, pool: showPool });
    case 'poolRegistration':
      return showPoolRegistration(certificate, style);
    case 'poolRetirement':
      return fields(certificate, style, { kind, pool: showPool, epoch: digits });
    case 'genesisDelegation':
      return fields(certificate, style, { kind, genesisKeyHash: hex, delegateKeyHash: hex, vrfKeyHash: hex });
    case 'instantRewards':
      return fields(certificate, style, { kind, transfer: showTransfer });
    case 'registration':
    case 'deregistration':
      return fields(certificate, style, { ...stake, deposit: lovelace });
    case 'voteDelegation':
      return fields(certificate, style, { ...stake, drep: showDrep });
    case 'stakeAndVoteDelegation':
      return fields(certificate, style, { ...stake, pool: showPool, drep: showDrep });
    case 'registrationAndStakeDelegation':
      return fields(certificate, style, { ...stake, pool: showPool, deposit: lovelace });
    case 'registrationAndVoteDelegation':
      return fields(certificate, style, { ...stake, drep: showDrep, deposit: lovelace });
    case 'registrationAndStakeAndVoteDelegation':
      return fields(certificate, style, { ...stake, pool: showPool, drep: showDrep, deposit: lovelace });
    case 'committeeAuthorization':
      return fields(certificate, style, { kind, cold: showColdKey, hot: showHotKey });
    case 'committeeResignation':
      return fields(certificate, style, { kind, cold: showColdKey, anchor });
    case 'drepRegistration':
      return fields(certificate, style, { ...drep, deposit: lovelace, anchor });
    case 'drepDeregistration':
      return fields(certificate, style, { ...drep, deposit: lovelace });
    case 'drepUpdate':
      return fields(certificate, style, { ...drep, anchor });
    case 'unknown':
      return fields(certificate, style, { kind, bytes: plain });
  }
};

export const showCertificate: Format<Certificate, Fields & { kind: string }> = (certificate, style) => ({
  kind: certificate.kind,
  ...showCertificateFields(certificate, style),
});
