/** Exit statuses. The last two are those that a shell gives for SIGINT and SIGPIPE. */
export const STATUS = { done: 0, rowsFailed: 1, refused: 2, interrupted: 130, pipeClosed: 141 } as const;
