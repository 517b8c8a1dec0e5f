/** The command's exit statuses. */
export const enum Status {
  Success = 0,
  BadData = 1,
  Different = BadData,
  UsageError = 2,
}

/** An error that the command reports, with the exit status that it causes. */
export class CommandError extends Error {
  constructor(
    readonly status: Status,
    message: string,
  ) {
    super(message);
  }
}
