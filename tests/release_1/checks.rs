//! Compile-time assertions. Each accepts additions that break no program.

use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A value for code that never runs.
pub fn any<T>() -> T {
    unreachable!("this program is only type-checked")
}

/// The type of a value, in a form that no coercion applies to.
pub fn type_of<T>(_: &T) -> PhantomData<T> {
    PhantomData
}

/// The traits that the compiler derives from a type's fields, private ones included.
pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

/// What `#[derive(Serialize, Deserialize)]` gives.
pub trait Serde: serde::Serialize + serde::de::DeserializeOwned {}
impl<T: serde::Serialize + serde::de::DeserializeOwned> Serde for T {}

/// Asserts that a type implements each of the traits.
macro_rules! implements {
    ($type:ty: $($bound:path),+ $(,)?) => {{
        fn check<Type>() where $(Type: $bound),+ {}
        check::<$type>();
    }};
}

/// Asserts that two paths name one type.
macro_rules! same_type {
    ($left:ty, $right:ty) => {
        let _: std::marker::PhantomData<$left> = std::marker::PhantomData::<$right>;
    };
}

/// Asserts the types of a type's constants, and of its methods as function pointers.
macro_rules! members {
    ($type:ty { $($name:ident: $signature:ty),* $(,)? }) => {
        $(let _: $signature = <$type>::$name;)*
    };
}

/// Asserts the types of a struct's public fields. Unless the list ends in `..`, it also
/// asserts that a literal of these fields builds the struct.
macro_rules! fields {
    ($name:ident $(<$($parameter:tt),+>)? { $($field:ident: $type:ty,)* .. }) => {{
        let value: $name $(<$($parameter),+>)? = $crate::checks::any();
        $(let _: std::marker::PhantomData<$type> = $crate::checks::type_of(&value.$field);)*
    }};
    ($name:ident $(<$($parameter:tt),+>)? { $($field:ident: $type:ty),* $(,)? }) => {
        fields! { $name $(<$($parameter),+>)? { $($field: $type,)* .. } }
        let _: $name $(<$($parameter),+>)? = $name { $($field: $crate::checks::any(),)* };
    };
}

/// Asserts an enum's variants and the types of their fields. Unless the list ends in
/// `..`, it also asserts that a match on these variants is exhaustive.
macro_rules! variants {
    (
        $name:ident $(<$parameter:ty>)?
        { $($variant:ident $(($($tuple:tt)*))? $({ $($named:tt)* })?,)* .. }
    ) => {{
        let value: $name $(<$parameter>)? = $crate::checks::any();
        $(variant!(value, $name::$variant $(($($tuple)*))? $({ $($named)* })?);)*
    }};
    (
        $name:ident $(<$parameter:ty>)?
        { $($variant:ident $(($($tuple:tt)*))? $({ $($named:tt)* })?),* $(,)? }
    ) => {
        variants! {
            $name $(<$parameter>)? { $($variant $(($($tuple)*))? $({ $($named)* })?,)* .. }
        }
        match $crate::checks::any::<$name $(<$parameter>)?>() {
            $($name::$variant { .. } => {})*
        }
    };
}

/// One entry of `variants!`, where `$value` has the enum's type.
macro_rules! variant {
    ($value:ident, $name:ident::$variant:ident) => {
        let _ = [&$value, &$name::$variant];
    };
    ($value:ident, $name:ident::$variant:ident($($type:ty),*)) => {
        let build: fn($($type),*) -> _ = $name::$variant;
        let _ = [&$value, &build($($crate::checks::any::<$type>()),*)];
    };
    ($value:ident, $name:ident::$variant:ident { $($field:ident: $type:ty,)* .. }) => {
        if let $name::$variant { $($field,)* .. } = &$value {
            $(let _: std::marker::PhantomData<$type> = $crate::checks::type_of($field);)*
        }
    };
    ($value:ident, $name:ident::$variant:ident { $($field:ident: $type:ty),* }) => {
        variant!($value, $name::$variant { $($field: $type,)* .. });
        let _ = [&$value, &$name::$variant { $($field: $crate::checks::any()),* }];
    };
}

/// Asserts what no function pointer can: type parameters, `impl Trait` and `const`.
/// Each entry is a signature and the function that it passes its arguments to.
macro_rules! signatures {
    ($(
        $([$qualifier:tt])? $function:path: fn $([$($generics:tt)*])?
        ($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)?,
    )*) => {$({
        $($qualifier)? fn call<$($($generics)*)?>($($argument: $type),*) $(-> $result)? {
            $function($($argument),*)
        }
    })*};
}
