// `--view`: prints each item of the input as a part of Cardano's ledger, such as a transaction or an output.
import { checkAddress } from '../../cardano/address-parts';
import type { Reading } from '../../cardano/detect/detect';
import { loneAddressFlaw } from '../../cardano/detect/flaws';
import type { PartName } from '../../cardano/detect/part-table';
import { CborException } from '../../core/format/errors';
import { fromHex } from '../../core/reader/input';
import type { CborReader } from '../../core/reader/reader';
import type { CborStreamReader } from '../../toolkit/stream/stream-reader';
import type { Request } from '../arguments';
import type { Environment } from '../environment';
import { badText, countItems, type JsonContext, unquote } from '../forms/form';
import { readInput } from '../input';
import type { Output } from '../output';
import { forEachItem, printValue } from '../print';
import { CommandError, Status } from '../status';
import { chooseByData, chooseByName, warningAbout, withAdvice } from './choose-part';
import { formsOf, isCompatible, type NamedPart, partNamedBy, rejectOtherData, rejectPrivateKey } from './named-part';
import { peekShortInput } from './short-input';

type Printers = typeof import('../../cardano/view/printers');

const BECH32_ADDRESS = /^(addr|stake)(_test)?1[\da-z]{20,}$/i;

/**
 * Matches text that may be a Base58 address. Base58 has no prefix, so this matches other text too. It excludes hex, and
 * the base64 of Byron's addresses.
 */
const BASE58_ADDRESS = /^(?![\da-f]+$|gtgY)[1-9A-HJ-NP-Za-km-z]{50,}$/;

export class Viewer {
  readonly #printers: Printers;
  readonly #request: Request;
  readonly #environment: Environment;
  readonly #output: Output;
  /** The part that `--as` or the form of the input has named. */
  #named: NamedPart | undefined;
  /** The reason why the input is not a valid address. It is set only for a short input that is not CBOR either. */
  #addressFlaw: string | undefined;
  #previous: PartName | undefined;
  #previousRemark: string | undefined;

  private constructor(printers: Printers, request: Request, environment: Environment, output: Output) {
    this.#printers = printers;
    this.#request = request;
    this.#environment = environment;
    this.#output = output;
    this.#named = request.part === undefined ? undefined : { names: formsOf(request.part) };
  }

  /** Loads the optional packages of cbor-reader/cardano, which no other flag needs. */
  static async load(request: Request, environment: Environment, output: Output): Promise<Viewer> {
    const printers = await import('../../cardano/view/printers').catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
      throw new CommandError(
        Status.UsageError,
        '--view needs two more packages: npm install @noble/hashes @scure/base',
      );
    });
    return new Viewer(printers, request, environment, output);
  }

  /** Opens the input. If that is the bytes of an address, it prints the address, and otherwise returns the CBOR. */
  async open(): Promise<AsyncGenerator<Uint8Array> | undefined> {
    const options = { ...this.#request, onJson: this.#noteJson, readAddress: this.#readAddressText };
    const source = readInput(this.#request.input, options, this.#environment);
    if (this.#request.path.length > 0) return source;
    const { first, whole, pieces } = await peekShortInput(source);
    // A string from JSON arrives in one piece, so `first` is all of it.
    if (this.#named?.evidence && !this.#mayBeAddress() && countItems(first) > 1) {
      throw badText(`trailing-bytes: expected one item because ${this.#named.evidence}, found ${countItems(first)}`);
    }
    return whole && this.#printIfAddress(whole) ? undefined : pieces;
  }

  async print(stream: CborStreamReader): Promise<void> {
    if (this.#addressFlaw !== undefined) await this.#rejectIllFormed(stream);
    await forEachItem(stream, this.#request, this.#output, (reader) => this.#printItem(reader));
  }

  readonly #noteJson = (context: JsonContext): void => {
    rejectPrivateKey(context);
    const { part, path } = this.#request;
    if (part === undefined) rejectOtherData(context);
    // The JSON describes the whole string, and says nothing about the item that a path leads to.
    const named = path.length === 0 ? partNamedBy(context) : undefined;
    if (part === undefined) this.#named = named;
    else if (named && !isCompatible(named, part)) {
      this.#remark(`warning: used --as ${part}, although ${named.evidence}`);
    }
  };

  readonly #readAddressText = (text: string): Uint8Array | undefined => {
    const address = unquote(text).trim();
    let hex: string;
    try {
      hex = this.#printers.addressHex(address);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const isMeantAsAddress =
        BECH32_ADDRESS.test(address) || (this.#request.part === 'address' && BASE58_ADDRESS.test(address));
      if (isMeantAsAddress) throw badText(`the input is not a valid address: ${error.message}`);
      return undefined;
    }
    if (!this.#mayBeAddress()) {
      throw badText('the input is an address, and not the part that is named; use --as address');
    }
    this.#named ??= { names: formsOf('address'), evidence: 'it is the text of one' };
    return fromHex(hex);
  };

  #mayBeAddress(): boolean {
    return this.#named?.names.includes('address') ?? true;
  }

  /** Prints the input as an address if all of it is the bytes of one, and returns whether it did. */
  #printIfAddress(bytes: Uint8Array): boolean {
    const items = countItems(bytes);
    if (items === 1 || !this.#mayBeAddress()) return false;
    if (this.#named) {
      try {
        checkAddress(bytes);
      } catch (error) {
        throw error instanceof RangeError ? badText(`non-conforming: ${error.message}`) : error;
      }
    } else {
      const flaw = loneAddressFlaw(bytes);
      if (flaw !== undefined && items === 0) this.#addressFlaw = flaw;
      if (flaw !== undefined) return false;
    }
    if (this.#request.part === undefined) this.#remark('took the input for an address (--as address)');
    this.#printReading({ name: 'address', value: bytes });
    return true;
  }

  /**
   * Skips through an ill-formed input and throws its error before anything is printed. Its first bytes may happen to be
   * valid items, and those must not be printed.
   */
  async #rejectIllFormed(stream: CborStreamReader): Promise<void> {
    try {
      while (await stream.hasNext()) await stream.skipValue();
    } catch (error) {
      if (!(error instanceof CborException)) throw error;
      throw withAdvice(error, `The input is not an address either (--as address): ${this.#addressFlaw}.`);
    }
  }

  #printItem(reader: CborReader): void {
    const { reading, remark } = this.#named ? chooseByName(reader, this.#named) : chooseByData(reader, this.#previous);
    for (const line of [remark, warningAbout(reading)]) if (line !== undefined) this.#remark(line);
    if (this.#request.isOutline && this.#previous !== undefined) this.#output.write('\n');
    this.#previous = reading.name;
    this.#printReading(reading);
  }

  #printReading(reading: Reading): void {
    if (this.#request.isOutline) this.#printers.writeOutline(reading, this.#output.write);
    else printValue(this.#printers.jsonViewOf(reading), this.#request, this.#output);
  }

  /** Writes a line to standard error, unless it repeats the one before. */
  #remark(line: string): void {
    if (line !== this.#previousRemark) this.#environment.stderr.write(`cbor-reader: ${line}\n`);
    this.#previousRemark = line;
  }
}
