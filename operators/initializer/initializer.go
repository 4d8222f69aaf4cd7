// Package initializer holds the built-in operators that build solutions.
package initializer

import "github.com/cutwork-dev/cutwork/framework/operator"

// All returns their definitions.
func All() []operator.Definition {
	return []operator.Definition{random, greedy, grasp, goemansWilliamson, marginals}
}
