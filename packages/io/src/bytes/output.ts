const FLUSH_LENGTH = 1 << 16;

/** The pieces, end to end. */
export function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** The shortest decimal that reads back as the same double, the sign of zero included. */
export function formatNumber(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Collects lines as UTF-8, a page at a time, so that the output may be longer than any string. */
export class LineWriter {
  private readonly encoder = new TextEncoder();
  private readonly pieces: Uint8Array[] = [];
  private page = '';

  line(text: string): void {
    this.page += text + '\n';
    if (this.page.length < FLUSH_LENGTH) return;
    this.pieces.push(this.encoder.encode(this.page));
    this.page = '';
  }

  bytes(): Uint8Array {
    return concatenate([...this.pieces, this.encoder.encode(this.page)]);
  }
}
