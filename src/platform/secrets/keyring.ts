import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';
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

  /** Encrypts a secret that must be read back, with AES-256-GCM. */
  seal(purpose: string, text: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.key(`seal ${purpose}`), nonce);
    const encrypted = Buffer.concat([cipher.update(text), cipher.final()]);
    return Buffer.concat([nonce, cipher.getAuthTag(), encrypted]).toString('base64');
  }

  unseal(purpose: string, sealed: string): string {
    const bytes = Buffer.from(sealed, 'base64');
    const decipher = createDecipheriv('aes-256-gcm', this.key(`seal ${purpose}`), bytes.subarray(0, 12));
    decipher.setAuthTag(bytes.subarray(12, 28));
    return Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString();
  }

  private proof(purpose: string, subject: string, expirySeconds: number): string {
    const mac = createHmac('sha256', this.key(purpose)).update(`${expirySeconds}.${subject}`).digest('hex');
    return `${expirySeconds}-${mac.slice(0, 48)}`;
  }
}
