//! The library's public face: nodes by name in, the documents' rows out. The commands use it too.

mod analysis;
mod error;
mod network;
mod read;
mod request;

pub use analysis::Analysis;
pub use error::Error;
pub use network::Network;
pub use read::ReadOptions;
pub use request::SelectOptions;
