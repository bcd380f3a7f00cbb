//! Small owning wrappers around FLINT.
//!
//! Safety, for every block in this folder: each wrapper holds an initialised FLINT value that it
//! alone owns and clears on drop, and checks what FLINT would abort on (a zero divisor, an index out
//! of range) before the call. FLINT does not write through `const` pointers and lets any thread free
//! an integer, so the wrappers are `Send` and `Sync`.

mod caches;
mod int;
mod lift;
mod modular;
mod mpoly;
mod mpoly_algebra;
mod qpoly;
mod qqbar;
mod rat;
mod residues;
mod subresultants;
mod upoly;
mod upoly_algebra;

pub(crate) mod ball;
pub(crate) mod matrix;

pub(crate) use int::Int;
pub(crate) use lift::{Guess, Remainders};
pub(crate) use modular::{ModPoly, Modulus, Prime};
pub(crate) use mpoly::Poly;
pub(crate) use qpoly::QPoly;
pub(crate) use qqbar::Qqbar;
pub(crate) use rat::Rat;
pub(crate) use subresultants::PlanePair;
pub(crate) use upoly::UPoly;

/// Derives the operator on owned operands, and its assigning form, from the one on references.
macro_rules! owned_operators {
    ($type:ty: $($trait:ident $method:ident $assign_trait:ident $assign:ident),*) => {$(
        impl std::ops::$trait for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl std::ops::$trait<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(self, &other)
            }
        }
        impl std::ops::$assign_trait<&$type> for $type {
            fn $assign(&mut self, other: &$type) {
                *self = std::ops::$trait::$method(&*self, other);
            }
        }
    )*};
}

/// `+`, `-`, `*` and negation on owned operands, from those on references.
macro_rules! owned_ring_operators {
    ($type:ty) => {
        $crate::flint::owned_operators!($type: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);
        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                -&self
            }
        }
    };
}

pub(crate) use {owned_operators, owned_ring_operators};
