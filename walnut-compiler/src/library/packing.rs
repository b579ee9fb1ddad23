//! Values as bytes, exactly and quickly. Only the same build of the compiler reads them back.

use num_bigint::BigInt;
use walnut_automata::automata::{Alphabet, Dfa, StateId, Symbol};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::SystemName;

use crate::syntax::ItemKind;

pub(crate) trait Pack: Sized {
    fn pack(&self, out: &mut Vec<u8>);

    /// Takes a value from the front of `bytes`; `None` if they hold none.
    fn unpack(bytes: &mut &[u8]) -> Option<Self>;

    fn packed(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.pack(&mut bytes);
        bytes
    }
}

macro_rules! pack_integers {
    ($($integer:ty),*) => {$(
        impl Pack for $integer {
            fn pack(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }

            fn unpack(bytes: &mut &[u8]) -> Option<Self> {
                let (first, rest) = bytes.split_first_chunk()?;
                *bytes = rest;
                Some(Self::from_le_bytes(*first))
            }
        }
    )*};
}

pack_integers!(i32, u32, u64, usize);

impl Pack for bool {
    fn pack(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        Some(*bytes.split_off_first()? != 0)
    }
}

impl Pack for Vec<u8> {
    fn pack(&self, out: &mut Vec<u8>) {
        self.len().pack(out);
        out.extend_from_slice(self);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        let length = usize::unpack(bytes)?;
        Some(bytes.split_off(..length)?.to_vec())
    }
}

impl<T: Pack> Pack for Vec<T> {
    fn pack(&self, out: &mut Vec<u8>) {
        self.len().pack(out);
        for element in self {
            element.pack(out);
        }
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        let length = usize::unpack(bytes)?;
        (0..length).map(|_| T::unpack(bytes)).collect()
    }
}

impl<T: Pack> Pack for Option<T> {
    fn pack(&self, out: &mut Vec<u8>) {
        self.is_some().pack(out);
        if let Some(value) = self {
            value.pack(out);
        }
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        if bool::unpack(bytes)? {
            T::unpack(bytes).map(Some)
        } else {
            Some(None)
        }
    }
}

impl<First: Pack, Second: Pack> Pack for (First, Second) {
    fn pack(&self, out: &mut Vec<u8>) {
        self.0.pack(out);
        self.1.pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        Some((First::unpack(bytes)?, Second::unpack(bytes)?))
    }
}

impl Pack for String {
    fn pack(&self, out: &mut Vec<u8>) {
        self.as_bytes().to_vec().pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        String::from_utf8(Pack::unpack(bytes)?).ok()
    }
}

impl Pack for BigInt {
    fn pack(&self, out: &mut Vec<u8>) {
        self.to_signed_bytes_le().pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        Some(BigInt::from_signed_bytes_le(&Vec::<u8>::unpack(bytes)?))
    }
}

impl Pack for ItemKind {
    fn pack(&self, out: &mut Vec<u8>) {
        let position = ItemKind::ALL.iter().position(|kind| kind == self);
        position.expect("every kind is listed").pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        ItemKind::ALL.get(usize::unpack(bytes)?).copied()
    }
}

impl Pack for SystemName {
    fn pack(&self, out: &mut Vec<u8>) {
        self.to_string().pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        Some(SystemName::parse(&String::unpack(bytes)?))
    }
}

impl Pack for Dfa {
    fn pack(&self, out: &mut Vec<u8>) {
        self.alphabet().radices().to_vec().pack(out);
        self.states().pack(out);
        for state in self.state_ids() {
            let row = self.row(state);
            narrow::<u32>(row.len()).pack(out);
            for edge in row {
                edge.symbol.as_u32().pack(out);
                edge.target.as_u32().pack(out);
            }
            self.label(state).pack(out);
        }
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        let alphabet = Alphabet::new(Pack::unpack(bytes)?).ok()?;
        let mut dfa = Dfa::under_construction(alphabet);
        for _ in 0..usize::unpack(bytes)? {
            for _ in 0..u32::unpack(bytes)? {
                let (symbol, target) = Pack::unpack(bytes)?;
                dfa.push_edge(Symbol::new(symbol), StateId::new(target));
            }
            dfa.end_state(u32::unpack(bytes)?).ok()?;
        }
        Some(dfa)
    }
}
