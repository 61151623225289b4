//! Numbers in binary form.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F16,
    F32,
    F64,
}

impl Primitive {
    pub(crate) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 | Self::F16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// The value at the start of `bytes`, which holds at least [`Self::size`] of them.
    #[inline]
    pub(crate) fn decode(self, bytes: &[u8], order: ByteOrder) -> f64 {
        macro_rules! read {
            ($type:ty) => {{
                let bytes = std::array::from_fn(|i| bytes[i]);
                match order {
                    ByteOrder::Little => <$type>::from_le_bytes(bytes),
                    ByteOrder::Big => <$type>::from_be_bytes(bytes),
                }
            }};
        }
        match self {
            Self::I8 => read!(i8).into(),
            Self::I16 => read!(i16).into(),
            Self::I32 => read!(i32).into(),
            Self::I64 => read!(i64) as f64,
            Self::U8 => read!(u8).into(),
            Self::U16 => read!(u16).into(),
            Self::U32 => read!(u32).into(),
            Self::U64 => read!(u64) as f64,
            Self::F16 => half(read!(u16)),
            Self::F32 => read!(f32).into(),
            Self::F64 => read!(f64),
        }
    }
}

/// Widens an IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction.
fn half(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3FF);
    let unit = 1.0 / f64::from(1 << 24);
    let magnitude = match (bits >> 10) & 0x1F {
        0 => fraction * unit,
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1024.0 + fraction) * unit * f64::from(1 << (exponent - 1)),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
