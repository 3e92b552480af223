//! The typed boundary between JavaScript and a domain: what every worker module shares.

pub mod js;
pub mod parts;
pub mod picture;
mod progress;
pub mod types;

/// Defines a worker module's entry points, and the type `Worker` that implements its jobs.
///
/// `declare` lists the module's functions of the API. `dispatch` is the dispatcher of its jobs, if it has any.
#[macro_export]
macro_rules! worker {
    (declare: $declare:expr $(, dispatch: $($dispatch:ident)::+)? $(,)?) => {
        $(
            pub struct Worker;

            #[wasm_bindgen::prelude::wasm_bindgen(js_name = runJob)]
            pub fn run_job(
                name: &str,
                request: wasm_bindgen::JsValue,
            ) -> Result<wasm_bindgen::JsValue, wasm_bindgen::JsError> {
                $($dispatch)::+::<Worker>(name, request)
            }
        )?

        /// Packaging calls this, and then removes the export from the module that it ships.
        #[wasm_bindgen::prelude::wasm_bindgen(js_name = describeApi)]
        pub fn describe_api() -> Result<wasm_bindgen::JsValue, wasm_bindgen::JsError> {
            $crate::types::describe_api($declare)
        }

        fn main() {}
    };
}
