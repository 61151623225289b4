//! What PDB, PQR and mmCIF share: atoms in residues, some of them in several alternate locations.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};

use crate::atoms::element::{self, Style};
use crate::atoms::water;
use crate::error::{Place, Result};
use crate::points::Points;
use crate::request::Request;
use crate::text::{self, is_one_of};
use crate::{Column, Format, Note, Shape, memory};

/// CHARMM's names for ions.
const IONS: [(&str, &str); 8] = [
    ("SOD", "Na"),
    ("POT", "K"),
    ("CAL", "Ca"),
    ("CLA", "Cl"),
    ("LIT", "Li"),
    ("RUB", "Rb"),
    ("CES", "Cs"),
    ("BAR", "Ba"),
];

/// The amino acids, with the names that force fields give to their states of protonation.
const AMINO_ACIDS: &str = "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP \
    TYR VAL HID HIE HIP HSD HSE HSP CYX CYM ASH GLH LYN";

/// More atoms than an amino acid or a nucleotide has.
const RECENT_ATOMS: usize = 64;

/// An atom as a file describes it. What the file does not say is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Site<'a> {
    /// The frame or model, counted from 1.
    pub(super) frame: usize,
    pub(super) name: &'a [u8],
    /// The label of the alternate location.
    pub(super) location: &'a [u8],
    pub(super) residue: &'a [u8],
    /// Whatever tells the residue from the others: its chain, number and insertion code.
    pub(super) residue_id: [&'a [u8]; 5],
    pub(super) element: &'a [u8],
    /// Whether the name is placed as the PDB's standard places a symbol of two letters.
    pub(super) name_is_symbol: bool,
}

impl Site<'_> {
    /// Whether the element only repeats the start of the name, and the name would give another, as
    /// with CA for both calcium and the α-carbon.
    fn repeats_name(&self) -> bool {
        let letters = element::letters(self.name);
        letters.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(self.element))
            && element::read(letters, Style::Names)
                .is_some_and(|named| Some(named.element) != element::symbol(self.element))
    }

    /// Whether it is a massless site whose name would pass for an element's: the extra charge of
    /// a water model, or one of the dummies, such as MN1, that GROMACS gives an amino acid.
    fn is_disguised_site(&self) -> bool {
        match self.name {
            [b'M', ..] => is_one_of(self.residue, AMINO_ACIDS),
            [b'O', b'M' | b'L', ..] | b"HW3" => water::is_residue(self.residue),
            _ => false,
        }
    }

    /// The element's symbol, or the atom's name where that must decide.
    fn label(&self) -> &[u8] {
        let letters = element::letters(self.name);
        if element::symbol(element::letters(self.element)).is_none() {
            if element::is_massless(letters) {
                return letters;
            } else if self.is_disguised_site() {
                return b"MW";
            }
        }
        // A lone ion is a residue of its own name, as calcium is CA in CA.
        let is_ion =
            letters.eq_ignore_ascii_case(element::letters(self.residue)) || self.residue == b"ION";
        let charmm = || IONS.iter().find(|ion| is_one_of(letters, ion.0)).map(|ion| ion.1);
        let symbol = if !self.element.is_empty() {
            let Some(symbol) = element::symbol(element::letters(self.element)) else {
                return self.element;
            };
            Some(symbol)
        } else if let Some(ion) = is_ion.then(|| charmm().or(element::symbol(letters))).flatten() {
            Some(ion)
        } else if self.name_is_symbol && element::symbol(letters).is_some() {
            None
        } else {
            element::read(letters, Style::Names).map(|reading| reading.element)
        };
        symbol.map_or(letters, str::as_bytes)
    }
}

/// Collects the atoms: each in the first of its locations, and water if it is wanted.
pub(super) struct Sites {
    pub(super) points: Points,
    without_water: bool,
    hasher: DefaultHashBuilder,
    /// By hash: the first name of each residue, and the first location of each atom, that has
    /// alternates. Alternates need not follow each other.
    first: HashMap<u64, u64>,
    /// The last atoms without a location, as some programs label only the second one.
    recent: [u64; RECENT_ATOMS],
    left_out: usize,
    /// The frame of the last atom.
    frame: usize,
    /// Whether the file has shown that its elements are only copied from the names.
    copies_names: bool,
    /// Each atom of a residue that is named as water, with the residue's hash.
    named_water: Vec<(usize, u64)>,
    /// Those of these residues that have other elements than water's, and the name of the first.
    not_water: (HashSet<u64>, Option<String>),
}

impl Sites {
    pub(super) fn new(points: Points, request: &Request) -> Self {
        Self {
            points,
            without_water: request.without_water,
            hasher: DefaultHashBuilder::default(),
            first: HashMap::new(),
            recent: [0; RECENT_ATOMS],
            left_out: 0,
            frame: 0,
            copies_names: false,
            named_water: Vec::new(),
            not_water: Default::default(),
        }
    }

    /// Adds an atom unless it is to be left out, asking `value` for each column that is used.
    pub(super) fn push(
        &mut self,
        mut site: Site<'_>,
        place: Place,
        value: impl FnMut(&Column) -> Result<f64>,
    ) -> Result<()> {
        if std::mem::replace(&mut self.frame, site.frame) != site.frame {
            self.points.find_water()?;
        }
        let may_be_water = self.without_water && water::is_residue(site.residue);
        let residue = self.hasher.hash_one((site.frame, site.residue_id));
        let atom = self.hasher.hash_one((residue, site.name));
        if site.location.is_empty() {
            self.recent[self.points.count() % RECENT_ATOMS] = atom;
        } else if self.recent.contains(&atom)
            // Alternates may even be different residues.
            || !self.is_first(residue, site.residue, place)?
            || !self.is_first(atom, site.location, place)?
        {
            self.left_out += usize::from(!may_be_water);
            return Ok(());
        }
        let index = self.points.count();
        self.points.push_with(place, value)?;
        if let Some(labels) = self.points.labels() {
            // Some programs fill the element column with the start of the atom's name. The column
            // is trusted until it gives an impossible element, such as calcium in an alanine.
            if site.repeats_name() {
                self.copies_names |=
                    is_one_of(site.residue, AMINO_ACIDS) || element::symbol(site.element).is_none();
                site.element = if self.copies_names { &[] } else { site.element };
            }
            labels.push(site.label(), place)?;
        }
        if may_be_water {
            let residue = self.hasher.hash_one((residue, site.residue));
            memory::push(&mut self.named_water, (index, residue), place)?;
            if element::symbol(site.label()).is_some_and(|symbol| !matches!(symbol, "O" | "H")) {
                let (residues, name) = &mut self.not_water;
                if residues.try_reserve(1).is_err() {
                    return Err(memory::exhausted(2 * size_of::<u64>() * residues.len(), place));
                }
                residues.insert(residue);
                name.get_or_insert_with(|| text::name(site.residue));
            }
        }
        Ok(())
    }

    /// Whether `value` is the first that was seen for `key`.
    fn is_first(&mut self, key: u64, value: impl Hash, place: Place) -> Result<bool> {
        if self.first.try_reserve(1).is_err() {
            return Err(memory::exhausted(2 * size_of::<(u64, u64)>() * self.first.len(), place));
        }
        let value = self.hasher.hash_one(value);
        Ok(*self.first.entry(key).or_insert(value) == value)
    }

    pub(super) fn finish(mut self, format: Format, end: Place) -> Result<Shape> {
        let (not_water, name) = self.not_water;
        self.points.find_water()?;
        for &(atom, _) in self.named_water.iter().filter(|entry| !not_water.contains(&entry.1)) {
            self.points.mark_water(atom);
        }
        let mut shape = self.points.finish(format, end)?;
        shape.notes.extend(name.map(|residue| Note::NotWater { residue, count: not_water.len() }));
        if self.left_out > 0 {
            shape.notes.push(Note::AlternateLocations { count: self.left_out });
        }
        Ok(shape)
    }
}
