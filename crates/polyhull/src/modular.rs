//! Big integers as their residues modulo primes just under 2⁶².

use crate::vector::Wide;

/// Every prime used is below `2^PRIME_BITS` and above half of that.
pub(crate) const PRIME_BITS: i32 = 62;

/// Arithmetic modulo an odd number. The Montgomery form of x is x · 2⁶⁴.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    value: u64,
    /// −1 / value modulo 2⁶⁴.
    negated_inverse: u64,
    /// 2¹²⁸ modulo value.
    lifter: u64,
}

impl Modulus {
    fn new(value: u64) -> Self {
        // Newton's iteration doubles the 3 bits to which an odd number is its own inverse.
        let refine = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(x)));
        let radix = (1u128 << 64) % u128::from(value);
        Self {
            value,
            negated_inverse: (0..5).fold(value, refine).wrapping_neg(),
            lifter: (radix * radix % u128::from(value)) as u64,
        }
    }

    /// (a·b + c·d) / 2⁶⁴.
    #[inline]
    pub(crate) fn two_products(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        let sum = u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d);
        let multiple = (sum as u64).wrapping_mul(self.negated_inverse);
        self.fold(((sum + u128::from(multiple) * u128::from(self.value)) >> 64) as u64)
    }

    /// a·b / 2⁶⁴, which is in Montgomery form if both are, and plain if just one is.
    #[inline]
    pub(crate) fn product(self, a: u64, b: u64) -> u64 {
        self.two_products(a, b, 0, 0)
    }

    /// Reduces a number below twice the modulus.
    #[inline]
    pub(crate) fn fold(self, a: u64) -> u64 {
        a.min(a.wrapping_sub(self.value))
    }

    #[inline]
    pub(crate) fn negate(self, a: u64) -> u64 {
        self.fold(self.value - a)
    }

    /// The plain residue of a number of smaller magnitude than the modulus.
    #[inline]
    fn residue(self, a: i64) -> u64 {
        self.fold(self.value.wrapping_add_signed(a))
    }

    /// The Montgomery form of a number of smaller magnitude than the modulus.
    #[inline]
    pub(crate) fn lift(self, a: i64) -> u64 {
        self.product(self.residue(a), self.lifter)
    }

    fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = self.lift(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.product(result, base);
            }
            base = self.product(base, base);
            exponent >>= 1;
        }
        result
    }

    /// The inverse, from and to Montgomery form, by Fermat's little theorem.
    pub(crate) fn inverse(self, a: u64) -> u64 {
        self.power(a, self.value - 2)
    }

    /// The Miller–Rabin test, for which these bases decide every 64-bit number.
    fn is_prime(self) -> bool {
        let twos = (self.value - 1).trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let first = self.power(self.lift(base), (self.value - 1) >> twos);
            let squares = std::iter::successors(Some(first), |&x| Some(self.product(x, x)));
            first == self.lift(1) || squares.take(twos as usize).any(|x| x == self.lift(-1))
        })
    }
}

/// The largest primes below `2^PRIME_BITS`, found as they are needed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Primes {
    moduli: Vec<Modulus>,
    /// For each prime in turn, the inverses of the earlier ones in Montgomery form.
    inverses: Vec<u64>,
    digits: Vec<i64>,
}

impl Primes {
    pub(crate) fn first(&mut self, count: usize) -> &[Modulus] {
        while self.moduli.len() < count {
            let above = self.moduli.last().map_or((1 << PRIME_BITS) + 1, |p| p.value);
            let mut prime = Modulus::new(above - 2);
            while !prime.is_prime() {
                prime = Modulus::new(prime.value - 2);
            }
            let invert = |p: &Modulus| prime.inverse(prime.lift((p.value - prime.value) as i64));
            self.inverses.extend(self.moduli.iter().map(invert));
            self.moduli.push(prime);
        }
        &self.moduli[..count]
    }

    /// The integer of least magnitude whose plain residue modulo prime number k
    /// is `residue(k, prime)` for k below `count`, by Garner's algorithm. Its sign
    /// is exact, and its size is right to about `count` roundings.
    pub(crate) fn combine(
        &mut self,
        count: usize,
        residue: impl Fn(usize, Modulus) -> u64,
    ) -> Wide {
        self.digits.clear();
        for (k, &prime) in self.moduli[..count].iter().enumerate() {
            let inverses = &self.inverses[(k * k - k) / 2..];
            let peel = |rest, (&digit, &inverse): (&i64, &u64)| {
                prime.product(rest + prime.residue(-digit), inverse)
            };
            let digit = self.digits.iter().zip(inverses).fold(residue(k, prime), peel);
            let wrap = if digit > prime.value / 2 { prime.value } else { 0 };
            self.digits.push(digit as i64 - wrap as i64);
        }
        let top = self.digits.iter().rposition(|&digit| digit != 0).unwrap_or(0);
        let step = libm::scalbn(1.0, -PRIME_BITS);
        let (mut mantissa, mut weight) = (0.0, 1.0);
        for (&digit, prime) in self.digits[..=top].iter().zip(&self.moduli).rev() {
            mantissa = mantissa * (prime.value as f64 * step) + digit as f64 * weight;
            weight *= step;
        }
        Wide { mantissa, exponent: PRIME_BITS * top as i32 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_combine_to_the_integer() {
        let mut primes = Primes::default();
        primes.first(4);
        for integer in [0, 1, -1, 1 << 61, -(1 << 62), 3i128.pow(79), -(7i128.pow(45))] {
            let wide = primes.combine(4, |_, p| integer.rem_euclid(p.value.into()) as u64);
            let value = libm::scalbn(wide.mantissa, wide.exponent);
            assert!((value - integer as f64).abs() <= 1e-15 * value.abs(), "{integer}");
        }
    }
}
