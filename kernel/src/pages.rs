//! Huge pages speed up long computations, but clearing the first few takes a third of a short script's time.

#[cfg(target_os = "linux")]
pub fn allow_huge(is_allowed: bool) {
    let (is_disabled, unused) = (libc::c_ulong::from(!is_allowed), libc::c_ulong::MIN);
    // SAFETY: it takes no pointer. A refusal only leaves things as they are.
    unsafe { libc::prctl(libc::PR_SET_THP_DISABLE, is_disabled, unused, unused, unused) };
}

#[cfg(not(target_os = "linux"))]
pub fn allow_huge(_: bool) {}

/// Runs before the first allocation, which is before `main`.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array.00099")]
static START_SMALL: extern "C" fn() = {
    extern "C" fn start_small() {
        allow_huge(false);
    }
    start_small
};
