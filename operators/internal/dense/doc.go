// Package dense searches a graph whose weights it holds as a matrix.
//
// It stores the field of each vertex, which is the sum of its weights times its neighbors' spins.
// So an attempt that fails costs one comparison, and only a flip reads a row.
//
// The weights are a matrix of bytes if they fit, and otherwise of 16-bit integers. Wider and real
// weights are rounded to 16 bits for the search, and each result is valued from the true ones. The
// vertex that carries a model's linear terms is held still and has no row, so its heavy weights do
// not widen the others.
//
// Rows are worked on in panels of 128 columns. Flips wait until there are 16, whose rows are summed
// in registers, and a sweep that comes to a panel meanwhile updates only that panel. The matrix
// lies row by row. Laying it out panel by panel was 1.2 to 2.7 times slower.
//
// Bifurcation keeps its positions and speeds in fixed point, so a seed repeats on any CPU. It reads
// only the rows of the spins that have changed in a step. Its coupling is one over the edge of a
// random matrix's spectrum, which follows from the rows' sums of squares, and its step is shortened
// where the weights have a mean. The ballistic form, whose product needs every row in every step,
// did worse with positions of few bits.
package dense
