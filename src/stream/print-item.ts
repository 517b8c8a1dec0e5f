import type { Printer, Token } from '../diagnostic/printer';
import { CborReaderState, States } from '../reader/state';
import type { Driver } from './driver';
import { peekState, takeToken } from './tokens';
import { MORE } from './window';

/** Shows the next item to a printer, one token at a time, holding no more than one string. */
export function printItem(driver: Driver, printer: Printer): Promise<void> {
  const { window, maxItemBytes } = driver;
  const floor = window.frames.depth;
  const print = (token: Token): void => printer.print(token);
  return driver.runAt(States.Item, 'an item', () => {
    for (;;) {
      const state = peekState(window);
      if (state === MORE || takeToken(window, state, maxItemBytes, print) === MORE) return MORE;
      if (window.frames.depth === floor && state !== CborReaderState.Tag) return undefined;
    }
  });
}
