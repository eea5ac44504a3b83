/** An allowance of steps for costly work. When it runs out, answers get coarser and stay sound. */
export class Budget {
  constructor(
    public remaining: number,
    /** Told of all that is spent. */
    private readonly charge?: (steps: number) => void,
  ) {}

  get isSpent(): boolean {
    return this.remaining <= 0;
  }

  spend(steps: number): void {
    this.remaining -= steps;
    this.charge?.(steps);
  }

  /** A share of what is left, paid for from this budget. */
  part(share: number): Budget {
    return new Budget(this.remaining * share, (steps) => {
      this.spend(steps);
    });
  }
}
