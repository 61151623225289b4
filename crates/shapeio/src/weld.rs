//! Builds a mesh from faces that give each corner's position, making equal corners one point.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::error::{Place, Result};
use crate::faces::Faces;
use crate::points::Points;
use crate::request::Request;
use crate::{Format, Shape, memory};

/// A point that was seen. Its position is not stored again.
struct Known {
    hash: u32,
    index: u32,
}

/// Repeats a hash in both halves, as the table draws on the highest and the lowest bits.
fn widen(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

pub(crate) struct Welder {
    points: Points,
    faces: Faces,
    known: HashTable<Known>,
    hasher: DefaultHashBuilder,
}

impl Welder {
    pub(crate) fn new(request: &Request) -> Result<Self> {
        Ok(Self {
            points: Points::in_space(request)?,
            faces: Faces::default(),
            known: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        })
    }

    /// Adds a corner to the face being read.
    pub(crate) fn corner(&mut self, corner: [f64; 3], place: Place) -> Result<()> {
        let mut key = [0; 3];
        for (bits, column) in key.iter_mut().zip(self.points.columns()) {
            // Adding zero makes -0 and +0 the same key.
            *bits = (corner[column.position - 1] + 0.0).to_bits();
        }
        let hash = self.hasher.hash_one(key) as u32;
        let equal = |known: &Known| self.points.equals(known.index as usize, &corner);
        let index = match self.known.find(widen(hash), equal) {
            Some(known) => known.index,
            None => self.add(corner, hash, place)?,
        };
        self.faces.corner(index.into(), self.points.count(), place)
    }

    fn add(&mut self, corner: [f64; 3], hash: u32, place: Place) -> Result<u32> {
        let rehash = |known: &Known| widen(known.hash);
        if self.known.try_reserve(1, rehash).is_err() {
            return Err(memory::exhausted(2 * size_of::<Known>() * self.known.len(), place));
        }
        let index = self.points.count() as u32;
        self.points.push(&corner, place)?;
        self.known.insert_unique(widen(hash), Known { hash, index }, rehash);
        Ok(index)
    }

    /// Ends the face being read.
    pub(crate) fn close(&mut self, place: Place) -> Result<()> {
        self.faces.close(place)
    }

    pub(crate) fn finish(self, format: Format, end: Place) -> Result<Shape> {
        drop(self.known);
        self.faces.finish(self.points, format, end)
    }
}
