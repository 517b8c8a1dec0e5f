/** The command's exit statuses. */
export const enum Status {
  Success = 0,
  BadData = 1,
  Different = BadData,
  WrongCall = 2,
}

/** A reason to stop that is not the library's own, with the status to stop with. */
export class CommandError extends Error {
  constructor(
    readonly status: Status,
    message: string,
  ) {
    super(message);
  }
}
