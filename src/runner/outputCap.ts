import { MAX_OUTPUT_CHARACTERS } from './limits.js';

/** Passes on the start of what is printed, and then says once that the rest is left out. */
export class OutputCap {
  private room: number = MAX_OUTPUT_CHARACTERS;

  constructor(private readonly pass: (text: string) => void) {}

  get isFull(): boolean {
    return this.room < 0;
  }

  write(text: string): void {
    if (this.isFull) return;
    const kept = text.slice(0, this.room);
    this.room -= text.length;
    const notice = `\n[Output past ${MAX_OUTPUT_CHARACTERS} characters is left out.]\n`;
    this.pass(this.isFull ? kept + notice : kept);
  }
}
