/** The top three bits of a head's first byte (RFC 8949 §3.1). */
export const enum CborMajorType {
  UnsignedInteger = 0,
  NegativeInteger = 1,
  ByteString = 2,
  Utf8String = 3,
  Array = 4,
  Map = 5,
  Tag = 6,
  Simple = 7,
}

/** The values of a head's low five bits that have a meaning of their own (RFC 8949 §3). */
export const enum CborAdditionalInfo {
  AdditionalFalse = 20,
  AdditionalTrue = 21,
  AdditionalNull = 22,
  Additional8BitData = 24,
  Additional16BitData = 25,
  Additional32BitData = 26,
  Additional64BitData = 27,
  IndefiniteLength = 31,
}

/** The simple values that RFC 8949 §3.3 assigns. */
export const enum CborSimpleValue {
  False = 20,
  True = 21,
  Null = 22,
  Undefined = 23,
}

// Do not add members. TypeScript treats this enum as compatible with the SDK's only while both have the same names.
/** Well-known tag numbers. The reader accepts any other number too. */
export enum CborTag {
  DateTimeString = 0,
  UnixTimeSeconds = 1,
  UnsignedBigNum = 2,
  NegativeBigNum = 3,
  DecimalFraction = 4,
  BigFloat = 5,
  Base64UrlLaterEncoding = 21,
  Base64StringLaterEncoding = 22,
  Base16StringLaterEncoding = 23,
  EncodedCborDataItem = 24,
  RationalNumber = 30,
  Uri = 32,
  Base64Url = 33,
  Base64 = 34,
  Regex = 35,
  // With one computed member, TypeScript lets a tag be compared with any number, as in `peekTag() === 121`.
  MimeMessage = Number(36),
  Set = 258,
  SelfDescribeCbor = 55799,
}

/** The initial bytes of major type 7 that have a name. */
export const enum Initial {
  False = 0xf4,
  True = 0xf5,
  Null = 0xf6,
  Undefined = 0xf7,
  LongSimple = 0xf8,
  Half = 0xf9,
  Single = 0xfa,
  Double = 0xfb,
  Break = 0xff,
}
