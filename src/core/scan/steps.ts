import { CborAdditionalInfo, CborMajorType } from '../format/enums';
import { isIrregular } from '../format/grammar';
import { byInitial, HEAD_SIZE, infoOf, isContainer, isIndefinite, isString, majorOf } from '../format/head';
import { Step } from './enums';

/** Maps an initial byte to a `Step`, or to the item's size if that byte alone determines it. Both scanners use it. */
export const STEP: Uint8Array = /* @__PURE__ */ byInitial((initial) => {
  const headSize = HEAD_SIZE[initial];
  if (isIrregular(initial)) return Step.Irregular;
  if (majorOf(initial) === CborMajorType.Tag) return Step.Tag;
  if (isIndefinite(initial)) return isString(initial) ? Step.ChunkedString : Step.IndefiniteContainer;
  if (isContainer(initial)) return headSize > 1 ? Step.LongContainer : Step.Container;
  if (!isString(initial)) return headSize;
  if (headSize === 1) return 1 + infoOf(initial);
  return infoOf(initial) === CborAdditionalInfo.Additional8BitData ? Step.String : Step.LongString;
});
