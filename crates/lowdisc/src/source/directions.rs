//! Sobol direction numbers, from the table of Joe and Kuo.

use std::sync::OnceLock;

use ::sobol::params::JoeKuoD6;

use lanemath::LANES;

pub(super) const MAX_DIMENSION: usize = 21_201;

/// The generating matrix of one coordinate. All numbers have their bits
/// reversed, so that bit 0 is worth ½: carries then run from the leading digits
/// to the trailing ones, which is what the scrambling needs.
#[derive(Clone, Debug)]
pub(super) struct Directions {
    /// What each bit of the index adds.
    columns: [u32; 32],
    /// What changes from one group of points to the next, by the highest bit that flips.
    pub(super) steps: [u32; 32],
    /// The first eight points.
    pub(super) lanes: [u32; LANES],
}

impl Directions {
    /// From a primitive polynomial's inner coefficients, and initial numbers m₁, m₂, ….
    fn new(coefficients: u32, initial: &[u32]) -> Self {
        let degree = initial.len();
        let mut v = [0u32; 32];
        for i in 0..32 {
            v[i] = match initial.get(i) {
                Some(m) => m << (31 - i),
                None => (1..degree)
                    .filter(|k| coefficients >> (degree - 1 - k) & 1 == 1)
                    .fold(v[i - degree] ^ v[i - degree] >> degree, |sum, k| sum ^ v[i - k]),
            };
        }
        let mut directions =
            Self { columns: v.map(u32::reverse_bits), steps: [0; 32], lanes: [0; LANES] };
        let flipped = |bit: usize| u32::MAX >> (31 - bit) & !(LANES as u32 - 1);
        directions.steps = std::array::from_fn(|bit| directions.digits(flipped(bit)));
        directions.lanes = std::array::from_fn(|i| directions.digits(i as u32));
        directions
    }

    /// The unscrambled digits of point `index`. They are linear in the index.
    #[inline(always)]
    pub(super) fn digits(&self, mut index: u32) -> u32 {
        let mut sum = 0;
        while index != 0 {
            sum ^= self.columns[index.trailing_zeros() as usize % 32];
            index &= index - 1;
        }
        sum
    }
}

/// The directions of the first `dimension` coordinates, shared by all
/// sources. The table comes in three sizes, and the largest takes 20 ms to load.
pub(super) fn table(dimension: usize) -> &'static [Directions] {
    static TABLES: [OnceLock<Vec<Directions>>; 3] = [const { OnceLock::new() }; 3];
    let (table, load): (_, fn() -> JoeKuoD6) = match dimension {
        ..=100 => (&TABLES[0], JoeKuoD6::minimal),
        101..=1000 => (&TABLES[1], JoeKuoD6::standard),
        _ => (&TABLES[2], JoeKuoD6::extended),
    };
    let all = table.get_or_init(|| {
        let van_der_corput = Directions::new(0, &[1; 32]);
        let rest = load().dim_params.into_iter().map(|row| Directions::new(row.a, &row.m));
        std::iter::once(van_der_corput).chain(rest).collect()
    });
    &all[..dimension]
}
