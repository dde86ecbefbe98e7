const MIB = 1024 * 1024;

/** Sizes in bytes. */
export const LIMITS = {
  /** MPD drops a client whose request line, with its newline, is longer. */
  requestLine: 8192,
  /** A longer batch goes out as several lists. MPD's default `max_command_list_size` is four times this. */
  commandList: MIB / 2,
  replyLine: MIB,
  /** Pictures included. MPD's default `max_output_buffer_size` is 8 MiB. */
  reply: 256 * MIB,
  /** The largest picture that `cover` fetches, unless it is given another limit. */
  cover: 32 * MIB,
} as const;
