import { randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Challenge, Solution } from 'altcha-lib';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Database } from '../platform/database/database.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { claimMark } from './captcha-mark.entity.js';

const LIFE_SECONDS = 3600;
// We derive one key of COST rounds; the visitor derives one for each counter up to ours.
const COST = 1000;
const COUNTERS = [500, 1500] as const;

/** The built-in proof of work. A challenge is signed, not stored; only a used solution is. */
@Injectable()
export class Altcha {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    housekeeping: Housekeeping,
  ) {
    housekeeping.sweep('captcha_marks', 'expires_at < now()');
  }

  async challenge(formId: string): Promise<Challenge> {
    const { createChallenge } = await import('altcha-lib');
    const { deriveKey } = await import('altcha-lib/algorithms/pbkdf2');
    return createChallenge({
      algorithm: 'PBKDF2/SHA-256',
      cost: COST,
      counter: randomInt(...COUNTERS),
      data: { form: formId },
      expiresAt: new Date(Date.now() + LIFE_SECONDS * 1000),
      deriveKey,
      ...this.secrets(),
    });
  }

  /** True once for each solved challenge of this form. */
  async redeem(formId: string, token: string): Promise<boolean> {
    const solved = await this.solvedChallenge(token);
    if (solved?.parameters.data?.form !== formId) return false;
    // Twice its life, in case the clocks of the nodes differ.
    return claimMark(this.database, `solved ${solved.parameters.nonce}`, 2 * LIFE_SECONDS);
  }

  private async solvedChallenge(token: string): Promise<Challenge | null> {
    const { verifySolution } = await import('altcha-lib');
    const { deriveKey } = await import('altcha-lib/algorithms/pbkdf2');
    try {
      const json = Buffer.from(token, 'base64').toString();
      const { challenge, solution } = JSON.parse(json) as { challenge: Challenge; solution: Solution };
      const { verified } = await verifySolution({ challenge, solution, deriveKey, ...this.secrets() });
      return verified ? challenge : null;
    } catch {
      // The token does not have the shape of a solution.
      return null;
    }
  }

  private secrets(): { hmacSignatureSecret: string; hmacKeySignatureSecret: string } {
    return {
      hmacSignatureSecret: this.keyring.key('altcha challenge').toString('hex'),
      hmacKeySignatureSecret: this.keyring.key('altcha solution').toString('hex'),
    };
  }
}
