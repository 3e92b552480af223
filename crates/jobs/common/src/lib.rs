//! What a page can ask of its worker. Each request and its reply is declared here, once, so the
//! compiler checks both sides. A worker keeps nothing from one job to the next.

mod js_bytes;
mod packed;

pub use js_bytes::{JsBytes, JsReader};
pub use packed::Packed;

use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::{JsError, JsValue};

pub trait Job: Serialize + DeserializeOwned {
    const NAME: &'static str;
    /// The worker module that runs this job, as js/module-table.js names it.
    const MODULE: &'static str;
    type Reply: Serialize + DeserializeOwned;
}

pub type JobResult<J> = Result<<J as Job>::Reply, JsError>;

/// A worker module implements this for each of its jobs.
pub trait Run<J: Job> {
    fn run(job: J) -> JobResult<J>;
}

/// Declares the jobs of one worker module, and generates their dispatcher:
/// `jobs!(dispatch in "touch-worker": Request => Reply, …);`.
///
/// The dispatcher requires [`Run`] for every job, so a worker that lacks one does not compile.
#[macro_export]
macro_rules! jobs {
    ($dispatch:ident in $module:literal: $($request:ident => $reply:ty),+ $(,)?) => {
        $(impl $crate::Job for $request {
            const NAME: &'static str = stringify!($request);
            const MODULE: &'static str = $module;
            type Reply = $reply;
        })+

        pub fn $dispatch<W>(
            name: &str,
            request: wasm_bindgen::JsValue,
        ) -> Result<wasm_bindgen::JsValue, wasm_bindgen::JsError>
        where
            $(W: $crate::Run<$request>),+
        {
            $(if name == <$request as $crate::Job>::NAME {
                return $crate::run_job::<$request, W>(request);
            })+
            Err(wasm_bindgen::JsError::new(&format!("{} has no job {name}.", $module)))
        }
    };
}

/// Deserializes `request`, runs it, and serializes the reply.
pub fn run_job<J: Job, W: Run<J>>(request: JsValue) -> Result<JsValue, JsError> {
    let to_error = |error: serde_wasm_bindgen::Error| JsError::new(&error.to_string());
    let job = serde_wasm_bindgen::from_value(request).map_err(to_error)?;
    to_js(&W::run(job)?).map_err(to_error)
}

/// Maps become plain objects and `None` becomes `null`, as callers of the API expect.
pub fn to_js<T: Serialize + ?Sized>(value: &T) -> Result<JsValue, serde_wasm_bindgen::Error> {
    let serializer = serde_wasm_bindgen::Serializer::new()
        .serialize_maps_as_objects(true)
        .serialize_missing_as_null(true);
    value.serialize(&serializer)
}
