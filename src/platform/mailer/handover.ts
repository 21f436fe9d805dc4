import { domainToASCII } from 'node:url';
import { mailFailure, type MailFailure, type SmtpError } from './mail-failure.js';

/** What became of one attempt. A recipient who is in neither list may still be reached later. */
export interface Handover {
  reached: string[];
  /** Those who were refused for good. */
  refused: string[];
  /** Present unless all were reached. It is `final` when nobody is left to try again. */
  failure?: MailFailure;
}

export type Verdicts = [recipient: string, failure: MailFailure | undefined][];

// The server sees, and so refuses, an international domain in ASCII, and an odd name in quotes.
const onTheWire = (address: string = ''): string =>
  address.replaceAll('"', '').replace(/[^@]+$/, (domain) => domainToASCII(domain));

export async function verdictsOf(recipients: string[], sending: Promise<SmtpError>): Promise<Verdicts> {
  const [rejections = [], ofAll] = await sending.then(
    ({ rejectedErrors }) => [rejectedErrors, undefined] as const,
    (error: SmtpError) => [error.rejectedErrors, error] as const,
  );
  return recipients.map((address) => {
    const error = rejections.find(({ recipient }) => onTheWire(recipient) === onTheWire(address)) ?? ofAll;
    return [address, error && mailFailure(error)];
  });
}

export function handoverOf(verdicts: Verdicts): Handover {
  const failures = verdicts.flatMap(([, failure]) => failure ?? []);
  return {
    reached: verdicts.filter(([, failure]) => !failure).map(([address]) => address),
    refused: verdicts.filter(([, failure]) => failure?.final).map(([address]) => address),
    failure: failures.find(({ final }) => !final) ?? failures[0],
  };
}
