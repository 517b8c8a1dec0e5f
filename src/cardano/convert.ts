// The functions that the generated modules give some values to, where a schema alone cannot give the model's.
import type { ByronParameters, ByronRandomness, ShareTable, VssCertificate } from './model/byron';
import type { Payment } from './model/common';
import type { CostModel } from './model/governance';

export const toPot = (pot: number): 'reserves' | 'treasury' => (pot === 0 ? 'reserves' : 'treasury');

export const toPayments = (pairs: [string, bigint][]): Payment[] => pairs.map(([address, coin]) => ({ address, coin }));

export const toCostModels = (pairs: [number, bigint[]][]): CostModel[] =>
  pairs.map(([language, costs]) => ({ language: `plutusV${language + 1}`, costs }));

const PHASES = ['commitments', 'openings', 'shares', 'certificates'] as const;

export const toPhase = (phase: number): ByronRandomness['kind'] => PHASES[phase];

export const toShareTable = (table: ShareTable | { holder: string; shares: string[] }): ShareTable =>
  Array.isArray(table) ? table : [[table.holder, table.shares]];

/** Leaves out the `kind`, which says only in which order the fields came. */
export const toVssCertificate = ({ vssKey, epoch, publicKey, signature }: VssCertificate): VssCertificate => ({
  vssKey,
  epoch,
  publicKey,
  signature,
});

/** Each parameter is encoded as a list of no value or one. */
export const toByronParameters = (all: {
  [Name in keyof ByronParameters]-?: { value?: ByronParameters[Name] };
}): ByronParameters =>
  Object.fromEntries(Object.entries(all).flatMap(([name, { value }]) => (value === undefined ? [] : [[name, value]])));
