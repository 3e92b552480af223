//! JavaScript types that have no Rust type of their own. They are used only in declarations.

use std::marker::PhantomData;
use ts_rs::{Config, TS, TypeVisitor};

macro_rules! built_in {
    ($name:ident, $typescript:literal) => {
        #[doc = concat!("`", $typescript, "`")]
        pub struct $name;

        impl TS for $name {
            type WithoutGenerics = Self;
            type OptionInnerType = Self;

            fn name(_: &Config) -> String {
                $typescript.to_owned()
            }

            fn inline(config: &Config) -> String {
                Self::name(config)
            }
        }
    };
}

built_in!(Bytes, "Uint8Array");
built_in!(Pixels, "Uint8Array | Uint8ClampedArray");
built_in!(TextOrBytes, "string | Uint8Array");

/// `A | B`
pub struct Either<A, B>(PhantomData<(A, B)>);

impl<A: TS, B: TS> TS for Either<A, B> {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(config: &Config) -> String {
        format!("{} | {}", A::name(config), B::name(config))
    }

    fn inline(config: &Config) -> String {
        Self::name(config)
    }

    fn visit_generics(visitor: &mut impl TypeVisitor)
    where
        Self: 'static,
    {
        visitor.visit::<A>();
        visitor.visit::<B>();
    }
}
