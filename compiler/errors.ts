/** The user can put this right, and the message tells them what is wrong. Any other exception is our own fault. */
export class UserError extends Error {}
