// The bytes of an address are not CBOR, so `--view` checks whether its input may be an address before it reads the
// input as a CBOR stream.
import { CborMajorType } from '../../core/format/enums';
import { majorOf } from '../../core/format/head';

/** The size limit of an address. No transaction is longer than this, so no address in a transaction can be. */
const MAX_ADDRESS_BYTES = 16_384;

/**
 * Whether the input starts like an array, a map or a tag. The only addresses that do are Byron's, which are valid CBOR,
 * so such input, including a file of blocks, can be streamed without buffering.
 */
const startsLikeContainer = (piece: Uint8Array): boolean =>
  [CborMajorType.Array, CborMajorType.Map, CborMajorType.Tag].includes(majorOf(piece[0]));

export interface PeekedInput {
  /** The first piece of the input. */
  readonly first?: Uint8Array;
  /** The whole input, if it is short and starts in such a way that it may be an address. */
  readonly whole?: Uint8Array;
  /** Yields the whole input from its start, including the pieces that were peeked at. */
  readonly pieces: AsyncGenerator<Uint8Array>;
}

export async function peekShortInput(source: AsyncGenerator<Uint8Array>): Promise<PeekedInput> {
  const taken: Uint8Array[] = [];
  async function* replay(): AsyncGenerator<Uint8Array> {
    try {
      yield* taken;
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  let size = 0;
  for (let next; !(next = await source.next()).done;) {
    if (next.value.length === 0) continue;
    taken.push(next.value);
    size += next.value.length;
    if (size > MAX_ADDRESS_BYTES || startsLikeContainer(taken[0])) return { first: taken[0], pieces: replay() };
  }
  return { first: taken[0], whole: size > 0 ? Buffer.concat(taken) : undefined, pieces: replay() };
}
