//! Codes from binary fields, whose words are the signs or phases of rules of degree 5.

/// The field with 2^`bits` elements. They are polynomials over the field of two, written as bits.
#[derive(Clone, Copy)]
struct Field {
    bits: u32,
    modulus: u32,
}

impl Field {
    /// The modulus is the first polynomial of the degree that has no factor.
    fn new(bits: u32) -> Self {
        let is_irreducible = |&p: &u32| (2..1 << bits).all(|factor| remainder(p, factor) != 0);
        Self { bits, modulus: (1 << bits..).find(is_irreducible).expect("every degree has one") }
    }

    fn times(self, a: u32, b: u32) -> u32 {
        remainder((0..16).filter(|i| b >> i & 1 == 1).fold(0, |sum, i| sum ^ a << i), self.modulus)
    }

    /// a + a² + a⁴ + …, which is 0 or 1.
    fn trace(self, a: u32) -> u32 {
        (0..self.bits).fold((0, a), |(sum, power), _| (sum ^ power, self.times(power, power))).0
    }
}

fn remainder(mut a: u32, modulus: u32) -> u32 {
    while a != 0 && a.ilog2() >= modulus.ilog2() {
        a ^= modulus << (a.ilog2() - modulus.ilog2());
    }
    a
}

/// The phases of mutually unbiased bases in 2^`bits` complex dimensions, in quarter turns.
///
/// The function takes the number of a vector, below 4^`bits`, and a coordinate x. With that number
/// as the pair (a, b), the phase is xᵀSx + 2b·x modulo 4, where S is the matrix of the form
/// trace(a·u·v). Any two such matrices differ by a regular one (Wootters and Fields).
pub fn unbiased_phases(bits: u32) -> impl Fn(u32, u32) -> u32 + Send + Sync + 'static {
    let field = Field::new(bits.max(1));
    let row = move |a: u32, i: u32| {
        let entry = |j: u32| field.trace(field.times(a, field.times(1 << i, 1 << j)));
        (0..bits).fold(0, |row, j| row | entry(j) << j)
    };
    let forms: Vec<Vec<u32>> =
        (0..1 << bits).map(|a| (0..bits).map(|i| row(a, i)).collect()).collect();
    move |vector, x| {
        let rows =
            forms[(vector >> bits) as usize].iter().enumerate().filter(|(i, _)| x >> i & 1 == 1);
        (rows.map(|(_, row)| (row & x).count_ones()).sum::<u32>() + 2 * (vector & x).count_ones())
            % 4
    }
}

/// Patterns of n signs that are balanced in every two and every four coordinates.
#[derive(Clone, Copy)]
pub(super) enum Signs {
    /// All that start with a plus.
    All,
    /// A BCH code: coordinate x has the label (x, x³), and no two or four such labels cancel.
    Bch,
    /// Kerdock's code, which has half as many words and exists where n rounds up to a power of 4. It
    /// is the real and imaginary parts of [`unbiased_phases`] times 1 ± i.
    Kerdock,
}

impl Signs {
    /// The code with the fewest words, and the bits of their number.
    pub(super) fn smallest(n: usize) -> (Self, u32) {
        let bits = n.next_power_of_two().ilog2();
        let coded = if bits.is_multiple_of(2) {
            (Self::Kerdock, 2 * bits - 1)
        } else {
            (Self::Bch, 2 * bits)
        };
        if coded.1 < n as u32 - 1 { coded } else { (Self::All, n as u32 - 1) }
    }

    /// Whether a word has a minus at a coordinate.
    pub(super) fn words(self, n: usize) -> Box<dyn Fn(u32, u32) -> bool + Send + Sync> {
        let (bits, is_odd) = (n.next_power_of_two().ilog2(), |x: u32| x.count_ones() % 2 == 1);
        match self {
            Self::All => Box::new(move |word, x| is_odd(word & 1 << x >> 1)),
            Self::Bch => {
                let field = Field::new(bits);
                let label = |x| field.times(field.times(x, x), x) << bits | x;
                let labels: Vec<_> = (0..n as u32).map(label).collect();
                Box::new(move |word, x| is_odd(word & labels[x as usize]))
            }
            Self::Kerdock => {
                let phase = unbiased_phases(bits - 1);
                Box::new(move |word, x| (phase(word / 2, x / 2) + word % 2 + x % 2) % 4 >= 2)
            }
        }
    }
}
