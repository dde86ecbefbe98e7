// Stands in for a package that a bundled one imports but never uses here.
module.exports = {};
