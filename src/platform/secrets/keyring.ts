import { createHmac, hkdfSync } from 'node:crypto';
import { sameSecret } from './bearer-secrets.js';

/** Derives one key for each purpose from APP_SECRET, so that nothing signed for one use passes for another. */
export class Keyring {
  private readonly keys = new Map<string, Buffer>();

  constructor(private readonly secret: string) {}

  key(purpose: string): Buffer {
    let key = this.keys.get(purpose);
    if (!key) {
      key = Buffer.from(hkdfSync('sha256', this.secret, 'formhold', purpose, 32));
      this.keys.set(purpose, key);
    }
    return key;
  }

  /** A URL-safe proof that we issued `subject` for `purpose`, good until `expiresAt`. */
  sign(purpose: string, subject: string, expiresAt: Date): string {
    return this.proof(purpose, subject, Math.floor(expiresAt.getTime() / 1000));
  }

  verify(purpose: string, subject: string, proof: string): boolean {
    const expirySeconds = Number.parseInt(proof, 10);
    return (
      expirySeconds * 1000 > Date.now() && sameSecret(proof, this.proof(purpose, subject, expirySeconds))
    );
  }

  private proof(purpose: string, subject: string, expirySeconds: number): string {
    const mac = createHmac('sha256', this.key(purpose)).update(`${expirySeconds}.${subject}`).digest('hex');
    return `${expirySeconds}-${mac.slice(0, 48)}`;
  }
}
