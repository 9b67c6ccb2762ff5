//! Sends the module's calls of `getenv` through `__wrap_getenv`, in `src/worker.rs`.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg=-Wl,--wrap=getenv");
    }
}
