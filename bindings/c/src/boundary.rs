//! What crosses between C and Rust: pointers on the way in, and errors and panics on the way out.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use smt_lra::ErrorKind;

/// How a call ended. Later versions may add codes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::enum_variant_names)]
pub enum Status {
    /// It succeeded.
    SmtLraOk = 0,
    /// A pointer is null, a string is not UTF-8, or a term is not a live one of this solver.
    SmtLraErrorArgument = 1,
    /// A term or a script is malformed, or beyond what the solver supports.
    SmtLraErrorInput = 2,
    /// An option is unknown, has a bad value, or cannot take effect with the others.
    SmtLraErrorOption = 3,
    /// What was asked for does not exist at present: a model, a core, or a scope to pop.
    SmtLraErrorUnavailable = 4,
    /// Another thread is using the solver.
    SmtLraErrorBusy = 5,
    /// The independent check refused an answer. This is a bug in the solver.
    SmtLraErrorCertification = 6,
    /// A bug in the solver. All that can still be done with it is to free it.
    SmtLraErrorInternal = 7,
}

pub(crate) struct Error {
    status: Status,
    message: CString,
}

impl Error {
    pub(crate) fn new(status: Status, message: impl ToString) -> Self {
        Self { status, message: c_string(message.to_string()) }
    }

    pub(crate) fn argument(message: impl ToString) -> Self {
        Self::new(Status::SmtLraErrorArgument, message)
    }

    /// For the term 0: the error that made it, so that nested calls report the first.
    pub(crate) fn inherited() -> Self {
        let last = with_last(|last| Self { status: last.status, message: last.message.clone() });
        last.unwrap_or_else(|| Self::argument("0 is not a term"))
    }

    fn of_panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Self::new(Status::SmtLraErrorInternal, format!("internal error: {text}"))
    }
}

impl From<smt_lra::Error> for Error {
    fn from(error: smt_lra::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Option => Status::SmtLraErrorOption,
            ErrorKind::Unavailable => Status::SmtLraErrorUnavailable,
            ErrorKind::Certification => Status::SmtLraErrorCertification,
            _ => Status::SmtLraErrorInput,
        };
        Self::new(status, error)
    }
}

thread_local! {
    static LAST_ERROR: RefCell<Option<Error>> = const { RefCell::new(None) };
}

/// A host may call from an exit handler, when the thread's storage is already gone.
fn with_last<T>(read: impl FnOnce(&Error) -> T) -> Option<T> {
    LAST_ERROR.try_with(|last| last.borrow().as_ref().map(read)).ok().flatten()
}

/// Runs a call so that no panic leaves it, and remembers its error.
pub(crate) fn guard<T>(call: impl FnOnce() -> Result<T, Error>) -> Result<T, Status> {
    let result = catch_unwind(AssertUnwindSafe(call));
    result.unwrap_or_else(|payload| Err(Error::of_panic(&*payload))).map_err(|error| {
        let status = error.status;
        _ = LAST_ERROR.try_with(|last| last.replace(Some(error)));
        status
    })
}

/// The status of this thread's last call that failed, or SMT_LRA_OK if none has.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_last_error() -> Status {
    with_last(|last| last.status).unwrap_or(Status::SmtLraOk)
}

/// Why this thread's last call that failed did so. The string lasts until another fails.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_last_message() -> *const c_char {
    with_last(|last| last.message.as_ptr()).unwrap_or(c"".as_ptr())
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A zero byte, which would cut the string short, becomes a space.
pub(crate) fn c_string(text: String) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// # Safety
/// The pointer is null, or is a string that ends in a zero byte and outlives `'a`.
pub(crate) unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a str, Error> {
    if pointer.is_null() {
        return Err(Error::argument("a string is null"));
    }
    // SAFETY: it is not null, and the caller vouches for the rest.
    let string = unsafe { CStr::from_ptr(pointer) };
    string.to_str().map_err(|_| Error::argument("a string is not UTF-8"))
}

/// # Safety
/// The pointer is null, or is an array of `count` items that outlives `'a`.
pub(crate) unsafe fn array<'a, T>(count: usize, pointer: *const T) -> Result<&'a [T], Error> {
    match count {
        0 => Ok(&[]),
        _ if pointer.is_null() => Err(Error::argument("an array is null")),
        // SAFETY: it is not null, and the caller vouches for the rest.
        _ => Ok(unsafe { std::slice::from_raw_parts(pointer, count) }),
    }
}

/// The place for a result. Asked for before the work, so that a call that fails has no effect.
pub(crate) fn output<T>(place: Option<&mut MaybeUninit<T>>) -> Result<&mut MaybeUninit<T>, Error> {
    place.ok_or_else(|| Error::argument("the place for a result is null"))
}
