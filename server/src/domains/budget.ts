/** An allowance of steps for costly work. When it runs out, answers get coarser and stay sound. */
export class Budget {
  constructor(private remaining: number) {}

  get isSpent(): boolean {
    return this.remaining <= 0;
  }

  spend(steps: number): void {
    this.remaining -= steps;
  }
}
