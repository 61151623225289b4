//! The chemical elements, and which of them an atom's label stands for.

use crate::number;
use crate::text::is_one_of;

/// The symbols, by atomic number from 1.
const SYMBOLS: &str = "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni \
    Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd \
    Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U \
    Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og";

/// The element with this symbol in any case. Deuterium and tritium are hydrogen.
pub(crate) fn symbol(letters: &[u8]) -> Option<&'static str> {
    let letters = if is_one_of(letters, "D T") { b"H" } else { letters };
    SYMBOLS.split(' ').find(|symbol| letters.eq_ignore_ascii_case(symbol.as_bytes()))
}

/// A label without the numbers and signs that tell like atoms apart: `C` for `C12`, `HB` for `2HB`
/// and `Fe` for `Fe3+`. A label without letters stays whole.
pub(crate) fn letters(label: &[u8]) -> &[u8] {
    let Some(start) = label.iter().position(u8::is_ascii_alphabetic) else { return label };
    let len = label[start..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    &label[start..start + len]
}

/// Whether the [`letters`] of a label name a massless site of a force field: the extra charge of a
/// water model, a lone pair, or a virtual site. No element's symbol or atom's name is among them.
pub(crate) fn is_massless(letters: &[u8]) -> bool {
    is_one_of(letters, "M MW VS") || letters.get(..2).is_some_and(|pair| is_one_of(pair, "LP EP"))
}

/// Which reading to prefer where a label has two: `CA` is calcium as a symbol, and the α-carbon as
/// an atom's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Symbols,
    Names,
}

pub(crate) struct Reading {
    pub(crate) element: &'static str,
    /// Whether the label could mean nothing else.
    pub(crate) is_certain: bool,
}

/// The element that the [`letters`] of a label stand for: a symbol, an atomic number, or an atom's
/// name, which starts with its element.
pub(crate) fn read(letters: &[u8], style: Style) -> Option<Reading> {
    let certain = |element| Some(Reading { element, is_certain: true });
    if let Some(number) = number::whole(letters) {
        return certain(SYMBOLS.split(' ').nth(usize::try_from(number).ok()?.checked_sub(1)?)?);
    }
    // Only the elements of organic molecules have names of more letters, such as CB, OW or NZ.
    let initial = letters.get(..1).filter(|first| is_one_of(first, "H C N O S P F"));
    let is_spelled = |symbol: &str| symbol.as_bytes() == letters || letters.len() == 1;
    let element = match (symbol(letters), initial.and_then(symbol)) {
        (Some(whole), None) => return certain(whole),
        (Some(whole), _) if is_spelled(whole) || is_one_of(letters, "CL CU FE NI SE SI") => {
            return certain(whole);
        }
        (Some(whole), _) if style == Style::Symbols => whole,
        // Ligands name their halogens CLA, CLB and so on.
        _ if letters.get(..2).is_some_and(|pair| is_one_of(pair, "CL BR")) => {
            symbol(&letters[..2])?
        }
        (_, initial) => initial?,
    };
    Some(Reading { element, is_certain: false })
}
