import type { CborCursor } from 'cbor-reader';
import { StringTable } from '../../core/bytes/string-table';
import type { Ratio } from '../model/common';
import type { CostModel, ParameterUpdate } from '../model/governance';
import { readRatio, readUnits, readVersion } from './common';
import { inArray, orNull, type Read, readCount, readEnum, readList, readPairs, readUnsigned } from './helpers';
import { lastOfEach, readNewKey } from './duplicates';

const RULE = 'parameters';

const ENTROPIES = ['neutral', 'nonce'] as const;

// entropy = [0] / [1, hash]
const readEntropy = (cursor: CborCursor): ParameterUpdate['extraEntropy'] =>
  inArray(cursor, 'entropy', () => {
    const kind = readEnum(cursor, 'entropy', ENTROPIES);
    return kind === 'nonce' ? { kind, hash: cursor.hex('entropy') } : { kind };
  });

// cost model = (language, [* cost])
const readCostModel = (cursor: CborCursor, rule: string): CostModel => ({
  language: `plutusV${readCount(cursor, rule) + 1}`,
  costs: readList(cursor, rule, () => cursor.bigint(rule)),
});

const readCostModels = (cursor: CborCursor): CostModel[] =>
  lastOfEach(readPairs(cursor, 'cost models', readCostModel), ({ language }) => language);

/** Reads an array of ratios, one for each name. */
const readRatios = <Name extends string>(cursor: CborCursor, ...names: Name[]): Record<Name, Ratio> =>
  inArray(
    cursor,
    RULE,
    () => Object.fromEntries(names.map((name) => [name, readRatio(cursor)])) as Record<Name, Ratio>,
  );

const SHARED = ['noConfidence', 'committee', 'committeeAfterNoConfidence'] as const;
const GROUPS = ['network', 'economic', 'technical', 'governance'] as const;

const readPrices = (cursor: CborCursor): ParameterUpdate['unitPrices'] => readRatios(cursor, 'memory', 'steps');

const readPoolThresholds = (cursor: CborCursor): ParameterUpdate['poolThresholds'] =>
  readRatios(cursor, ...SHARED, 'hardFork', 'security');

const readDrepThresholds = (cursor: CborCursor): ParameterUpdate['drepThresholds'] =>
  readRatios(cursor, ...SHARED, 'constitution', 'hardFork', ...GROUPS, 'treasuryWithdrawals');

const readLeverage = (cursor: CborCursor): Ratio | null => orNull(cursor, RULE, readRatio);

type Parameter = { [Name in keyof ParameterUpdate]-?: [Name, Read<ParameterUpdate[Name]>] }[keyof ParameterUpdate];

const PARAMETERS: Readonly<Record<number, Parameter>> = {
  0: ['feePerByte', readUnsigned],
  1: ['feeConstant', readUnsigned],
  2: ['maxBlockBodySize', readUnsigned],
  3: ['maxTransactionSize', readUnsigned],
  4: ['maxBlockHeaderSize', readUnsigned],
  5: ['stakeDeposit', readUnsigned],
  6: ['poolDeposit', readUnsigned],
  7: ['maxRetirementEpochs', readUnsigned],
  8: ['targetPoolCount', readUnsigned],
  9: ['pledgeInfluence', readRatio],
  10: ['monetaryExpansion', readRatio],
  11: ['treasuryCut', readRatio],
  12: ['decentralization', readRatio],
  13: ['extraEntropy', readEntropy],
  14: ['protocolVersion', readVersion],
  15: ['minOutputCoin', readUnsigned],
  16: ['minPoolCost', readUnsigned],
  17: ['coinPerOutputSize', readUnsigned],
  18: ['costModels', readCostModels],
  19: ['unitPrices', readPrices],
  20: ['maxTransactionUnits', readUnits],
  21: ['maxBlockUnits', readUnits],
  22: ['maxValueSize', readUnsigned],
  23: ['collateralPercent', readUnsigned],
  24: ['maxCollateralInputs', readUnsigned],
  25: ['poolThresholds', readPoolThresholds],
  26: ['drepThresholds', readDrepThresholds],
  27: ['minCommitteeSize', readUnsigned],
  28: ['maxCommitteeEpochs', readUnsigned],
  29: ['actionEpochs', readUnsigned],
  30: ['actionDeposit', readUnsigned],
  31: ['drepDeposit', readUnsigned],
  32: ['drepActivityEpochs', readUnsigned],
  33: ['referenceScriptFeePerByte', readRatio],
  34: ['maxBlockReferenceScriptSize', readUnsigned],
  35: ['maxTransactionReferenceScriptSize', readUnsigned],
  36: ['referenceScriptStride', readUnsigned],
  37: ['referenceScriptMultiplier', readRatio],
  38: ['maxPledgeLeverage', readLeverage],
  39: ['minPoolMargin', readRatio],
};

/** Reads an update of protocol parameters. The result's properties are in the order of their keys, not of the data. */
export function readParameters(cursor: CborCursor): ParameterUpdate {
  const unknown: ParameterUpdate['unknown'] = [];
  const found: Record<number, [string, unknown]> = {};
  const seen = new StringTable();
  readPairs(cursor, RULE, () => {
    const key = readNewKey(cursor, RULE, seen, 0);
    if (key in PARAMETERS) found[key] = [PARAMETERS[key][0], PARAMETERS[key][1](cursor, RULE)];
    else unknown.push([key, cursor.skip(RULE)]);
  });
  return { unknown, ...Object.fromEntries(Object.values(found)) };
}
