/** Complex numbers, rounded to nearest. */
export interface Complex {
  readonly real: number;
  readonly imaginary: number;
}

export function complex(real: number, imaginary = 0): Complex {
  return { real, imaginary };
}

export function plus(a: Complex, b: Complex): Complex {
  return complex(a.real + b.real, a.imaginary + b.imaginary);
}

export function minus(a: Complex, b: Complex): Complex {
  return complex(a.real - b.real, a.imaginary - b.imaginary);
}

export function times(a: Complex, b: Complex): Complex {
  return complex(a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real);
}

export function scaled(a: Complex, factor: number): Complex {
  return complex(a.real * factor, a.imaginary * factor);
}

export function conjugate(a: Complex): Complex {
  return complex(a.real, -a.imaginary);
}

export function modulus(a: Complex): number {
  return Math.hypot(a.real, a.imaginary);
}

export function over(a: Complex, b: Complex): Complex {
  return scaled(times(a, conjugate(b)), 1 / modulus(b) ** 2);
}

export function squareRoot(a: Complex): Complex {
  const size = Math.sqrt(modulus(a));
  const angle = Math.atan2(a.imaginary, a.real) / 2;
  return complex(size * Math.cos(angle), size * Math.sin(angle));
}

export function dot(a: readonly Complex[], b: readonly Complex[]): Complex {
  return a.reduce((sum, entry, i) => plus(sum, times(entry, b[i])), complex(0));
}
