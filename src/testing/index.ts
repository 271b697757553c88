export { type TestClock, testClock } from "./clock.ts";
export { type ReceivedMail, type TestMailbox, testMailbox } from "./mailbox.ts";
export { settled } from "./settled.ts";
export { signInAs, type TestSession } from "./sign-in-as.ts";
export { storeContract } from "./store-contract.ts";
