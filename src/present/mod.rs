//! Descriptions and results as HTML and as plain text.

#[cfg(any(target_arch = "wasm32", test))]
pub mod channels;
pub mod document;
pub mod html;
pub mod working;

#[cfg(not(target_arch = "wasm32"))]
pub mod schema;
#[cfg(not(target_arch = "wasm32"))]
pub mod text;
