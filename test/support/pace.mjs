/** @type {Record<string, number>} */
const SLOWDOWNS = { wine: 4, sanitized: 10, emulated: 60 };

/** How many times longer to wait before taking a test or a process to have hung. */
export const slowdown = SLOWDOWNS[process.env.TEST_BUILD ?? ''] ?? 1;
