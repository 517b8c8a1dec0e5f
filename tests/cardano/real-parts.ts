// Small parts whose hashes and addresses have their real sizes, as detection needs them.
import { head } from '../support/helpers';

export const string = (hex) => head(2, hex.length / 2) + hex;

export const HASH = '22'.repeat(28);
export const OTHER_HASH = '33'.repeat(28);
export const ID = '61'.repeat(32);
export const ADDRESS = `61${HASH}`;
export const ADDRESS_TEXT = 'addr1vy3zyg3zyg3zyg3zyg3zyg3zyg3zyg3zyg3zyg3zyg3zygs44r503';
export const BYRON_ADDRESS = '82d818582183581cba970ad36654d8dd8f74274b733452ddeab9a62a397746be3c42ccdda0001a9026da5b';
export const BYRON_ADDRESS_TEXT = 'Ae2tdPwUPEZFRbyhz3cpfC2CumGzNkFBN2L42rcUc2yjQpEkxDbkPodpMAi';

export const REAL = {
  input: `82${string(ID)}01`,
  output: `82${string(ADDRESS)}05`,
  key: `8200${string(HASH)}`,
  script: `8201${string(OTHER_HASH)}`,
  anchor: `826175${string(ID)}`,
  keyWitness: `82${string(ID)}${string(ID + ID)}`,
  account: string(`e1${HASH}`),
};
