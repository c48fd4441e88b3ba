//! Sets of characters.

use std::ops::{BitAnd, BitOr, Not, Sub};

/// One bit for each character of ASCII. The last stands for all others too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Chars(u128);

impl Chars {
    const LAST: u32 = u128::BITS - 1;

    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self(u128::MAX);
    pub(crate) const FOREIGN: Self = Self(1 << Self::LAST);
    pub(crate) const LETTERS: Self = Self::of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    pub(crate) const DIGITS: Self = Self::of("0123456789");
    pub(crate) const WORD: Self = Self(Self::LETTERS.0 | Self::DIGITS.0 | Self::of("_-").0);
    pub(crate) const SPACES: Self = Self::of(" \t\n\r\x0b\x0c");
    pub(crate) const SLASHES: Self = Self::of("/\\");

    pub(crate) const fn of(text: &str) -> Self {
        let (mut bits, mut index) = (0, 0);
        while index < text.len() {
            let byte = text.as_bytes()[index];
            bits |= 1 << if byte.is_ascii() { byte as u32 } else { Self::LAST };
            index += 1;
        }
        Self(bits)
    }

    /// By code points, with both ends.
    pub(crate) fn between(first: u32, last: u32) -> Self {
        Self(u128::MAX << first.min(Self::LAST) & u128::MAX >> (Self::LAST - last.min(Self::LAST)))
    }

    pub(crate) fn has(self, character: char) -> bool {
        self.meets(Self::between(character.into(), character.into()))
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        other - self == Self::NONE
    }

    pub(crate) fn in_both_cases(self) -> Self {
        const DISTANCE: u8 = b'a' - b'A';
        let letters = (self & Self::LETTERS).0;
        self | Self(letters << DISTANCE | letters >> DISTANCE) & Self::LETTERS
    }
}

impl BitOr for Chars {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Chars {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Chars {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl Sub for Chars {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
