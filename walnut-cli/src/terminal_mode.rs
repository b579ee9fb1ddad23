//! Switches the terminal on standard input from gathering lines to passing each byte on, and back.
//!
//! The original mode is kept in a static, so that the handler of Ctrl-C can restore it too. Front
//! ends on systems other than Unix use pipes, which have no mode.

#[cfg(not(unix))]
pub use other::{pass_bytes_on, restore};
#[cfg(unix)]
pub use unix::{pass_bytes_on, restore};

#[cfg(unix)]
mod unix {
    use std::io::stdin;
    use std::sync::OnceLock;

    use rustix::termios::{
        LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr,
    };

    static ORIGINAL_MODE: OnceLock<Termios> = OnceLock::new();

    pub fn pass_bytes_on() {
        let Ok(mut mode) = tcgetattr(stdin()) else {
            return;
        };
        ORIGINAL_MODE.get_or_init(|| mode.clone());
        mode.local_modes.remove(LocalModes::ICANON);
        // A line break would now be echoed as `^J`, but front ends wait for the break itself.
        mode.local_modes.remove(LocalModes::ECHOCTL);
        // A read waits for one byte, with no time limit.
        mode.special_codes[SpecialCodeIndex::VMIN] = 1;
        mode.special_codes[SpecialCodeIndex::VTIME] = 0;
        let _ = tcsetattr(stdin(), OptionalActions::Now, &mode);
    }

    /// Does nothing if the mode was never changed.
    pub fn restore() {
        if let Some(mode) = ORIGINAL_MODE.get() {
            let _ = tcsetattr(stdin(), OptionalActions::Now, mode);
        }
    }
}

#[cfg(not(unix))]
mod other {
    pub fn pass_bytes_on() {}

    pub fn restore() {}
}
