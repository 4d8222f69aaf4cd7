package config

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
)

// Literal returns a value as TOML writes it on one line.
func Literal(value any) string {
	switch value := value.(type) {
	case bool, int, int64: // the encoder takes longer over a pipeline than the search over a small instance
		return fmt.Sprint(value)
	case string:
		if !strings.ContainsFunc(value, func(c rune) bool { return c < ' ' || c > '~' }) {
			return strconv.Quote(value)
		}
	case map[string]any:
		var pairs []string
		for _, key := range slices.Sorted(maps.Keys(value)) {
			pairs = append(pairs, Literal(key)+" = "+Literal(value[key]))
		}
		return "{ " + strings.Join(pairs, ", ") + " }"
	case []any:
		return listLiteral(value)
	case []map[string]any:
		return listLiteral(value)
	}
	line, err := toml.Marshal(map[string]any{"v": value})
	if err != nil {
		panic(err) // the value came from TOML
	}
	return strings.TrimSpace(strings.TrimPrefix(string(line), "v = "))
}

// listLiteral stands in for the encoder, which gives each table in a list a header and lines of its own.
func listLiteral[T any](items []T) string {
	literals := make([]string, len(items))
	for i, item := range items {
		literals[i] = Literal(item)
	}
	return "[" + strings.Join(literals, ", ") + "]"
}
