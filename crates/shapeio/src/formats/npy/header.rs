//! The header of a `.npy` file: a Python dictionary with `descr`, `fortran_order` and `shape`.

use crate::error::{Place, Result, invalid};
use crate::source::{ByteOrder, Input, Primitive};
use crate::text::quote;
use crate::{Scalar, limits, number};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER_BYTES: usize = 1 << 20;
/// NumPy's own limit.
const MAX_AXES: usize = 64;

pub(super) struct Header {
    pub(super) order: ByteOrder,
    /// The type of a real entry, or of each half of a complex one.
    pub(super) primitive: Primitive,
    pub(super) scalar: Scalar,
    pub(super) fortran_order: bool,
    pub(super) shape: Vec<u64>,
    pub(super) place: Place,
}

pub(super) fn read(input: &mut Input<'_>) -> Result<Header> {
    if input.take(MAGIC.len())? != Some(MAGIC) {
        invalid!(Place::Byte(0), "this is not a .npy file: it does not start with \\x93NUMPY");
    }
    let length = match take(input, 2)? {
        [1, _] => Primitive::U16,
        [2 | 3, _] => Primitive::U32,
        version => invalid!(Place::Byte(6), "version {} of .npy is not read", version[0]),
    };
    let len = length.decode(take(input, length.size())?, ByteOrder::Little) as u64;
    let len = limits::check(len, MAX_HEADER_BYTES, "bytes of header", Place::Byte(8))?;
    let end = input.offset() + len as u64;
    Parser { rest: take(input, len)?, end }.dictionary()
}

fn take<'a>(input: &'a mut Input<'_>, len: usize) -> Result<&'a [u8]> {
    let end = input.offset() + input.head(len)?.len() as u64;
    match input.take(len)? {
        Some(bytes) => Ok(bytes),
        None => invalid!(Place::Byte(end), "the file ends within the .npy header"),
    }
}

struct Parser<'a> {
    rest: &'a [u8],
    /// The offset in the file at which `rest` ends.
    end: u64,
}

impl<'a> Parser<'a> {
    fn dictionary(mut self) -> Result<Header> {
        let place = self.place();
        let (mut descr, mut fortran_order, mut shape) = (None, None, None);
        self.expect("{")?;
        while !self.eat("}") {
            let key = self.string()?;
            self.expect(":")?;
            match key {
                b"descr" => descr = Some(self.descr()?),
                b"fortran_order" if self.eat("True") => fortran_order = Some(true),
                b"fortran_order" => fortran_order = Some(self.expect("False").map(|()| false)?),
                b"shape" => shape = Some(self.shape()?),
                _ => invalid!(self.place(), "{} is not a key of a .npy header", quote(key)),
            }
            self.eat(",");
        }
        let (Some((order, primitive, scalar)), Some(fortran_order), Some(shape)) =
            (descr, fortran_order, shape)
        else {
            invalid!(place, "the .npy header lacks one of descr, fortran_order and shape");
        };
        Ok(Header { order, primitive, scalar, fortran_order, shape, place })
    }

    fn descr(&mut self) -> Result<(ByteOrder, Primitive, Scalar)> {
        let place = self.place();
        if self.eat("[") {
            invalid!(place, "arrays with named fields are not read; save a plain array of floats");
        }
        let descr = self.string()?;
        let (order, code) = match descr {
            [b'>', code @ ..] => (ByteOrder::Big, code),
            [b'<' | b'|' | b'=', code @ ..] | code => (ByteOrder::Little, code),
        };
        let primitive = match code {
            b"i1" => Primitive::I8,
            b"i2" => Primitive::I16,
            b"i4" => Primitive::I32,
            b"i8" => Primitive::I64,
            b"u1" | b"b1" => Primitive::U8,
            b"u2" => Primitive::U16,
            b"u4" => Primitive::U32,
            b"u8" => Primitive::U64,
            b"f2" => Primitive::F16,
            b"f4" | b"c8" => Primitive::F32,
            b"f8" | b"c16" => Primitive::F64,
            _ => {
                invalid!(place, "the dtype {} is not read; save the array as float64", quote(descr))
            }
        };
        Ok((order, primitive, if code[0] == b'c' { Scalar::Complex } else { Scalar::Real }))
    }

    fn shape(&mut self) -> Result<Vec<u64>> {
        let mut shape = Vec::new();
        self.expect("(")?;
        while !self.eat(")") {
            let digits = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let Some(len) = number::whole(&self.rest[..digits]) else {
                return self.unexpected("the length of an axis");
            };
            shape.push(len);
            limits::check(shape.len() as u64, MAX_AXES, "axes", self.place())?;
            self.rest = &self.rest[digits..];
            // Python 2 marks long integers.
            self.eat("L");
            self.eat(",");
        }
        Ok(shape)
    }

    fn string(&mut self) -> Result<&'a [u8]> {
        self.rest = self.rest.trim_ascii_start();
        if let [mark @ (b'\'' | b'"'), rest @ ..] = self.rest
            && let Some(len) = memchr::memchr(*mark, rest)
        {
            self.rest = &rest[len + 1..];
            return Ok(&rest[..len]);
        }
        self.unexpected("a string")
    }

    /// Passes over white space, and over `token` if it is next.
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.strip_prefix(token.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { self.unexpected(&quote(token)) }
    }

    fn unexpected<T>(&self, expected: &str) -> Result<T> {
        invalid!(self.place(), "expected {expected} in the .npy header, found {}", quote(self.rest))
    }

    fn place(&self) -> Place {
        Place::Byte(self.end - self.rest.len() as u64)
    }
}
