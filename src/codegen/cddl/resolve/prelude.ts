/** The standard prelude: the rules that every schema can use without defining them (RFC 8610 Appendix D). */
export const PRELUDE = `
any = #  uint = #0  nint = #1  int = uint / nint
bstr = #2  bytes = #2  tstr = #3  text = #3
float16 = #7.25  float32 = #7.26  float64 = #7.27  float16-32 = float32  float32-64 = float64  float = float64
number = int / float
false = #7.20  true = #7.21  bool = false / true  nil = #7.22  null = #7.22  undefined = #7.23
biguint = #6.2(#2)  bignint = #6.3(#2)  bigint = biguint / bignint
integer = int / bigint  unsigned = uint / biguint
decfrac = #6.4([e10: int, m: integer])  bigfloat = #6.5([e2: int, m: integer])
tdate = #6.0(#3)  time = #6.1(number)
eb64url = #6.21(#)  eb64legacy = #6.22(#)  eb16 = #6.23(#)  encoded-cbor = #6.24(#2)  cbor-any = #6.55799(#)
uri = #6.32(#3)  b64url = #6.33(#3)  b64legacy = #6.34(#3)  regexp = #6.35(#3)  mime-message = #6.36(#3)
`;
