//! Sets `cfg(browser)`, for WebAssembly without an operating system.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(browser)");
    let has = |variable, value| std::env::var(variable).is_ok_and(|found| found == value);
    if has("CARGO_CFG_TARGET_FAMILY", "wasm") && has("CARGO_CFG_TARGET_OS", "unknown") {
        println!("cargo::rustc-cfg=browser");
    }
}
