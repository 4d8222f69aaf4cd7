// Package lanes anneals 64 solutions at once, one in each lane of a vector.
//
// A vertex's row holds its spin in every lane. To offer a vertex a flip, the kernel adds up the
// rows of its neighbors, each times its weight. That sum is the vertex's field, and the field times
// the spin is the gain of the flip. A lane flips unless its loss exceeds its temperature times
// exponential noise, which is the Metropolis rule. No gains are stored, and nothing branches on the
// data.
//
// Kernels differ in how they store a row, and never in their result. portable.go is their
// specification.
//
//   - avx512 holds a row as a mask of 64 bits, except with followers. It needs BW, DQ, VL and
//     VPOPCNTDQ.
//   - avx2 holds 32 bytes, and makes two passes.
//   - neon does the same in pairs of registers.
//   - portable does the same with eight lanes to a 64-bit word.
//
// # Classes of vertices
//
// The narrower the integers, the more lanes fit one instruction. So weights are divided by their
// common factor, and each vertex is summed in the cheapest way that cannot overflow. Vertices of
// one class and degree are visited together, which keeps the loop counts predictable.
//
//   - A narrow vertex has weights whose sizes add up to at most 127, and is summed in int8.
//   - A hub has many edges of few different weights. Runs of edges are summed in int8, and the runs
//     in int32.
//   - Short and long vertices are summed in int16 and int32. Larger weights are rounded for the
//     kernel alone.
//   - A leader or a leading hub is a neighbor of followers, and also adds what those gain.
//   - In a dense graph with small weights, bits are counted, 64 neighbors at a time.
//
// # Followers
//
// A follower is a light vertex that always takes its best side, so its optimality cut holds at any
// temperature. It is never offered a flip, and its row holds its field in place of its spin. When a
// neighbor is offered a flip, the gain includes the repair of its followers. That is exact, because
// no two followers are neighbors.
//
// A sweep with followers costs about a quarter more, so a graph gets them only if at least one
// vertex in eight can be one.
//
// # Temperatures
//
// Temperatures follow the typical vertex. So a few far heavier vertices, such as those with penalty
// terms, are in effect frozen from the start.
//
// With scale = "measured", a short trial on the graph runs every lane at a different temperature,
// and finds the two at which 40% and 5% of the vertices flip. If those differ clearly from a random
// graph's, they set the hot and the cold end of the schedule. In this mode the vertex that carries
// a model's linear terms never flips.
//
// Vertices are grouped into tiers by their typical gain, and each tier has its own temperature.
// leeway lets hubs flip more easily, by adding a constant to their noise. A tier with leeway reads
// its own copy of the noise table, so the kernels need no code for it.
package lanes
