import { badArgument, checkFunction } from '../core/reader/arguments';
import { addressParts } from './address-parts';
import { HASH_BYTES } from './arguments';
import type { Certificate } from './model/certificate';
import type { Credential } from './model/common';
import type { Input, TransactionBody } from './model/transaction';
import { accountOf } from './read/common';
import { lastOfEach } from './read/duplicates';

const keyOf = (credential: Credential | undefined): string[] => (credential?.kind === 'key' ? [credential.hash] : []);

function paymentKeyOf({ address }: { address: string }): string[] {
  if (address === undefined) throw badArgument('the result of outputOf', '{ address } or undefined');
  return keyOf(addressParts(address).payment);
}

function keysOf(certificate: Certificate): string[] {
  switch (certificate.kind) {
    case 'stakeRegistration':
    case 'instantRewards':
    case 'unknown':
      return [];
    case 'poolRegistration':
      return [certificate.pool, ...certificate.owners];
    case 'poolRetirement':
      return [certificate.pool];
    case 'genesisDelegation':
      return [certificate.genesisKeyHash];
    case 'committeeAuthorization':
    case 'committeeResignation':
      return keyOf(certificate.cold);
    default:
      return keyOf(certificate.credential);
  }
}

/**
 * Returns the distinct hashes of the keys that must sign a body. `outputOf` must return the output that an input
 * spends, or `undefined` if the caller does not know it, in which case that input's key is left out. The result also
 * leaves out the keys that a native script, a genesis update or instant rewards will need, and those of
 * sub-transactions, which have their own witnesses.
 * @throws the errors of `addressParts` for an address from `outputOf`; TypeError unless `body` is a decoded body
 */
export function signersOf(
  body: TransactionBody,
  outputOf?: (input: Input) => { address: string } | undefined,
): string[] {
  if (!Array.isArray(body?.inputs) || !Array.isArray(body.guards)) {
    throw badArgument('body', "a decoded transaction's body, or the result of decodeBody");
  }
  if (outputOf) checkFunction('outputOf', outputOf);
  const spent = [...body.inputs, ...body.collateral].map((input) => outputOf?.(input));
  const all = [
    ...spent.flatMap((output) => (output ? paymentKeyOf(output) : [])),
    ...body.withdrawals.flatMap(({ address }) => keyOf(accountOf(address.slice(0, 2 + 2 * HASH_BYTES)))),
    ...body.certificates.flatMap(keysOf),
    ...body.votes.flatMap(({ voter }) => keyOf(voter.credential)),
    ...body.requiredSigners,
    ...body.guards.flatMap(keyOf),
  ];
  return lastOfEach(all, (hash) => hash);
}
