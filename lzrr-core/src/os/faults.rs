//! Surviving a read past the end of a mapped file that shrank.
//!
//! The system answers such a read with `SIGBUS`. The handler puts zeros in the place of the whole
//! mapping, notes that, and lets the read go on. It may take no lock, so it looks in a fixed table.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};
use std::{mem, ptr};

/// With more mappings than this at once, the next file is read instead.
static SLOTS: [Slot; 256] = [const { Slot::free() }; 256];

/// What handled the signal before us, or null. Each is leaked, since a handler may be reading it.
static PREVIOUS: AtomicPtr<libc::sigaction> = AtomicPtr::new(ptr::null_mut());

/// The handler's record of one mapping.
pub(super) struct Slot {
    is_taken: AtomicBool,
    address: AtomicUsize,
    len: AtomicUsize,
    has_faulted: AtomicBool,
}

impl Slot {
    const fn free() -> Self {
        Self {
            is_taken: AtomicBool::new(false),
            address: AtomicUsize::new(0),
            len: AtomicUsize::new(0),
            has_faulted: AtomicBool::new(false),
        }
    }

    pub fn claim() -> Option<&'static Self> {
        SLOTS.iter().find(|slot| !slot.is_taken.swap(true, SeqCst))
    }

    pub fn cover(&self, address: usize, len: usize) {
        self.has_faulted.store(false, SeqCst);
        self.address.store(address, SeqCst);
        self.len.store(len, SeqCst);
    }

    pub fn release(&self) {
        self.len.store(0, SeqCst);
        self.is_taken.store(false, SeqCst);
    }

    pub fn has_faulted(&self) -> bool {
        self.has_faulted.load(SeqCst)
    }

    /// The mapping's address and length, if it holds `byte`.
    fn holding(&self, byte: usize) -> Option<(usize, usize)> {
        let (address, len) = (self.address.load(SeqCst), self.len.load(SeqCst));
        // Reading the address again shows whether the slot changed hands in between.
        (byte.wrapping_sub(address) < len && address == self.address.load(SeqCst))
            .then_some((address, len))
    }

    /// Zeros the mapping if it holds `fault`, and says whether it did.
    fn mend(&self, fault: usize) -> bool {
        let Some((address, len)) = self.holding(fault) else { return false };
        self.has_faulted.store(true, SeqCst);
        let start = ptr::with_exposed_provenance_mut(address);
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_FIXED;
        // SAFETY: the range is our own mapping, which the interrupted read keeps alive.
        unsafe { libc::mmap(start, len, libc::PROT_READ, flags, -1, 0) == start }
    }
}

/// Whether `bytes` lie in a mapped text, and so must be copied before C code may read them.
pub fn is_mapped(bytes: &[u8]) -> bool {
    let mut taken = SLOTS.iter().filter(|slot| slot.is_taken.load(SeqCst));
    taken.any(|slot| slot.holding(bytes.as_ptr().addr()).is_some())
}

/// Makes ours the handler, whether or not it has been before.
pub(crate) fn install_handler() {
    // SAFETY: all zeros is a valid `sigaction`, and `on_fault` has the form that `SA_SIGINFO` asks.
    unsafe {
        let [mut ours, mut previous]: [libc::sigaction; 2] = mem::zeroed();
        ours.sa_sigaction = on_fault as *const () as usize;
        ours.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        if libc::sigaction(libc::SIGBUS, &raw const ours, &raw mut previous) == 0
            && previous.sa_sigaction != ours.sa_sigaction
        {
            PREVIOUS.store(Box::leak(Box::new(previous)), SeqCst);
        }
    }
}

extern "C" fn on_fault(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: the system passes a valid `info`.
    let fault = unsafe { (*info).si_addr() }.addr();
    if SLOTS.iter().any(|slot| slot.mend(fault)) {
        return;
    }
    type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
    // SAFETY: `PREVIOUS` is null or leaked, and all zeros is the default action. The previous handler
    // is called in the form that its flags declare, or else put back to take the signal itself.
    unsafe {
        let previous = PREVIOUS.load(SeqCst).as_ref().copied().unwrap_or(mem::zeroed());
        let is_function = ![libc::SIG_DFL, libc::SIG_IGN].contains(&previous.sa_sigaction);
        if is_function && previous.sa_flags & libc::SA_SIGINFO != 0 {
            mem::transmute::<usize, Handler>(previous.sa_sigaction)(signal, info, context);
        } else {
            // It may hand the signal back to us, and must then not get it again.
            PREVIOUS.store(ptr::null_mut(), SeqCst);
            libc::sigaction(signal, &raw const previous, ptr::null_mut());
            libc::raise(signal);
        }
    }
}
