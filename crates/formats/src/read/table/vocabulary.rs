//! The words that people use in the header of an edge table. All are in lower case.

/// The words for a source, and those for a target.
pub type Sides = [&'static str; 2];

/// Words that leave no doubt, where they are a column's whole name. The first pair that fits counts.
pub const CLEAR: [Sides; 2] = [
    ["source src", "target tgt trg dst dest destination"],
    ["from origin orig source", "to destination dest target"],
];

/// Whole names that are usual for the ends, but could as well be ids, or mean something else.
pub const USUAL: [Sides; 10] = [
    ["u", "v"],
    ["i", "j"],
    ["start", "end"],
    ["parent", "child"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["v1", "v2"],
    ["n1", "n2"],
];

/// Words that say which way a row leads, alone or as part of a name.
pub const DIRECTIONS: [Sides; 12] = [
    ["source src from origin orig", "target tgt trg dst dest destination to sink"],
    ["start begin init departure dep", "end stop finish term arrival arr dest destination target"],
    ["von quelle start anfang ursprung", "nach zu ziel ende"],
    ["de depart départ origine debut début", "à vers arrivee arrivée destination fin cible"],
    ["desde origen inicio fuente", "hasta hacia destino fin objetivo"],
    ["da partenza origine", "arrivo destinazione"],
    ["de origem", "para destino"],
    ["van bron herkomst", "naar doel bestemming"],
    ["fra från", "til till"],
    ["od skąd", "do dokąd"],
    ["из от откуда источник", "до куда цель"],
    ["起点 始点 出発 源", "终点 終点 到着 目标"],
];

/// Words for what the two ends are to each other.
pub const ROLES: [Sides; 13] = [
    ["parent", "child"],
    ["sender", "receiver recipient"],
    ["caller", "callee"],
    ["follower", "followee followed"],
    ["citing", "cited"],
    ["payer", "payee"],
    ["exporter", "importer"],
    ["subject", "object"],
    ["head", "tail"],
    ["ego", "alter"],
    ["predecessor", "successor"],
    ["upstream", "downstream"],
    ["regulator", "target"],
];

/// Words that tell two columns of one kind apart.
pub const NUMBERS: [Sides; 7] =
    [["0", "1"], ["1", "2"], ["a", "b"], ["u", "v"], ["x", "y"], ["first", "second"], ["left", "right"]];

/// Words that add nothing to the name of an end.
pub const FILLERS: [&str; 4] = ["id", "name", "node", "vertex"];

/// What vertices often are.
pub const VERTICES: &str = "node vertex id name user item person friend follower followee gene protein sender \
    receiver recipient citing cited head tail left right col";

/// More of the same, which unlike those are also common in ids, such as `City 7`.
pub const THINGS: &str = "city station airport stop junction author actor account page word player team country \
    interactor knoten noeud nœud nodo";

/// Words for a quantity, which no vertex is.
pub const MEASURES: &str = "weight cost length distance km count score time date datetime timestamp year month day \
    hour lat lon lng long latitude longitude x y";

/// Whole names, in letters and digits, of columns that hardly ever hold vertices. pandas calls its saved
/// index `Unnamed: 0`.
pub const NO_ENDS: &str = "id index row unnamed0 edge edgeid linkid type weight date time datetime timestamp year \
    month predicate relation";

/// What a table of vertices calls their ids, and what it says about them first.
pub const VERTEX_KEYS: &str = "id suid node nodeid vertex vertexid";
pub const DESCRIPTIONS: &str = "label name title description";

pub const WEIGHTS: [&str; 5] = ["weight", "weights", "edgeweight", "wt", "w"];

/// Whether `word` is one of those in `list`.
pub fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}
