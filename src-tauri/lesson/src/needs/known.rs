//! What is known about Python's builtins and the common libraries.
//!
//! A call that is not listed is taken to have an outside effect, and to change none of the lesson's values.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::Evidence;

/// Names with white space between them.
struct NameList(&'static str, OnceLock<FxHashSet<&'static str>>);

impl NameList {
    const fn new(list: &'static str) -> Self {
        Self(list, OnceLock::new())
    }

    fn has(&self, name: &str) -> bool {
        self.1.get_or_init(|| self.0.split_ascii_whitespace().collect()).contains(name)
    }

    /// Whether the dotted name is, or is inside, one of these.
    fn covers(&self, name: &str) -> bool {
        outward(name).any(|outer| self.has(outer))
    }
}

/// `a.b.c`, `a.b`, `a`
pub(super) fn outward(name: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(name), |name| Some(name.rsplit_once('.')?.0))
}

/// The `c` of `a.b.c`.
pub(super) fn last_word(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or_default()
}

static IMPURE_BUILTINS: NameList = NameList::new(
    "print open input exec eval exit quit display help breakpoint get_ipython __import__ globals locals copyright credits license",
);

static PURE_LIBRARIES: NameList = NameList::new(
    "abc array base64 bisect cmath collections contextlib copy dataclasses decimal enum fractions \
    functools hashlib heapq html itertools math numbers operator re regex statistics string struct textwrap types typing \
    typing_extensions unicodedata json.loads json.dumps datetime.date datetime.datetime datetime.time datetime.timedelta \
    datetime.timezone pathlib.Path pathlib.PurePath pathlib.PurePosixPath os.path.join os.path.basename os.path.dirname \
    os.path.splitext logging.getLogger threading.Lock urllib.parse io.StringIO io.BytesIO random.Random \
    numpy scipy.special scipy.stats scipy.linalg scipy.sparse sympy torch jax.numpy pandas.DataFrame pandas.Series \
    pandas.Timestamp pandas.Timedelta pandas.concat pandas.date_range pandas.to_datetime torchvision.transforms \
    matplotlib.colors matplotlib.cm attrs attr pydantic fastcore.basics fastcore.foundation",
);

/// Inside the pure libraries: what touches files, the network, the clock, or state that the whole process shares.
static EXCEPTIONS: NameList = NameList::new(
    "numpy.random numpy.testing torch.hub torch.random torch.distributed torch.utils.tensorboard \
    torch.nn.init torch.jit torch.compile torch.onnx datetime.date.today datetime.datetime.now datetime.datetime.utcnow \
    datetime.datetime.today pathlib.Path.cwd pathlib.Path.home decimal.setcontext",
);
const EXCEPTIONAL_PREFIXES: [&str; 12] = [
    "load",
    "save",
    "genfromtxt",
    "fromfile",
    "memmap",
    "set_",
    "seterr",
    "manual_seed",
    "rand",
    "init_",
    "plot",
    "pprint",
];

/// Objects with a generator of their own change nothing else.
static OWN_GENERATORS: NameList =
    NameList::new("numpy.random.default_rng numpy.random.RandomState numpy.random.Generator");

/// Methods that only read, on strings, containers, patterns, arrays and tensors.
static READING_METHODS: NameList = NameList::new(
    "abs all any argmax argmin argsort astype bit_length bool capitalize casefold center clamp clip \
    clone contiguous copy cos count cpu cumprod cumsum decode detach difference digest dot double elements encode endswith \
    exp expand find findall finditer flatten float format format_map fromkeys fullmatch get group groupdict groups hexdigest \
    index int intersection isalnum isalpha isdigit islower isnumeric isspace issubset issuperset isupper item items join \
    joinpath keys ljust log long lower lstrip maketrans masked_fill match max mean min most_common nonzero numel numpy \
    partition permute pow prod ravel removeprefix removesuffix repeat replace reshape rfind rjust round rpartition rsplit \
    rstrip search sin size softmax split splitlines sqrt squeeze startswith std strftime strip sub subn subs sum swapcase \
    symmetric_difference t title to tolist total translate transpose tril triu union unsqueeze upper values var view \
    with_name with_suffix zfill _asdict _replace",
);

/// Methods that change their object and nothing else.
static CHANGING_METHODS: NameList = NameList::new(
    "add add_module append appendleft clear difference_update discard extend extendleft fill insert \
    intersection_update move_to_end pop popitem popleft put register register_buffer remove resize reverse rotate setdefault \
    sort subtract update",
);

/// Methods that move a random generator on. Other objects have methods of these names that only read.
static DRAWING_METHODS: NameList =
    NameList::new("integers normal uniform random choice permutation standard_normal randint shuffle sample");

/// Methods by which a model is trained or loaded.
static TRAINING_METHODS: NameList = NameList::new("fit fit_transform partial_fit load_state_dict load_weights step");

/// Methods that hand out a model's weights, which is often done in order to train them.
static WEIGHT_METHODS: NameList = NameList::new("parameters named_parameters");

/// Functions that change their first argument.
static CHANGING_FUNCTIONS: NameList = NameList::new(
    "setattr delattr next random.shuffle numpy.random.shuffle numpy.fill_diagonal numpy.put \
    numpy.copyto heapq.heappush heapq.heappop heapq.heapify bisect.insort torch.nn.init",
);

/// Decorators that show or run the function, or need IPython.
static ACTIVE_DECORATORS: NameList =
    NameList::new("interact interact_manual register_line_magic register_cell_magic register_line_cell_magic");

/// Functions that keep a function that they are given, without calling it.
static KEEPERS: NameList = NameList::new(
    "partial partialmethod property staticmethod classmethod defaultdict field wraps lru_cache cache \
    isinstance issubclass setattr append add dict register",
);

/// Calls that set something for the whole process, and so change what a function computes.
static SETTINGS: NameList = NameList::new(
    "getcontext setcontext setrecursionlimit set_default_dtype set_default_device set_default_tensor_type setlocale",
);

pub(super) fn is_setting(name: &str) -> bool {
    SETTINGS.has(name)
}

pub(super) fn is_pure_builtin(name: &str) -> bool {
    !IMPURE_BUILTINS.has(name)
}

pub(super) fn is_pure_library(name: &str) -> bool {
    let last = last_word(name);
    let is_exception = EXCEPTIONS.covers(name)
        || (name != "json.loads" && EXCEPTIONAL_PREFIXES.iter().any(|prefix| last.starts_with(prefix)));
    OWN_GENERATORS.has(name) || (PURE_LIBRARIES.covers(name) && !is_exception)
}

pub(super) fn is_harmless_method(name: &str) -> bool {
    READING_METHODS.has(name) || CHANGING_METHODS.has(name) || DRAWING_METHODS.has(name) || name.starts_with("__")
}

pub(super) fn is_container_change(name: &str) -> bool {
    CHANGING_METHODS.has(name)
}

/// Whether calling a method of this name changes its object. If one of the lesson's own classes has such a method, its
/// code is read as well, and says more than a model's customary names do.
pub(super) fn change_by_method(name: &str, is_lessons_own: bool) -> Option<Evidence> {
    if CHANGING_METHODS.has(name) {
        return Some(Evidence::Known);
    }
    if DRAWING_METHODS.has(name) {
        return Some(Evidence::Presumed);
    }
    if is_lessons_own {
        return None;
    }
    // PyTorch ends the names of its in-place methods with one underscore.
    let is_in_place = name.ends_with('_') && !name.ends_with("__");
    if TRAINING_METHODS.has(name) || is_in_place {
        return Some(Evidence::Known);
    }
    WEIGHT_METHODS.has(name).then_some(Evidence::Presumed)
}

pub(super) fn changes_first_argument(name: &str) -> bool {
    CHANGING_FUNCTIONS.covers(name) || name.ends_with(".shuffle")
}

pub(super) fn is_active_decorator(name: &str) -> bool {
    ACTIVE_DECORATORS.has(name)
}

pub(super) fn keeps_functions(name: &str) -> bool {
    KEEPERS.has(name)
}

/// Whether a call of this name makes a class whose construction does nothing else.
pub(super) fn makes_plain_class(name: &str) -> bool {
    ["namedtuple", "NamedTuple", "Enum", "NewType"].contains(&name)
}
