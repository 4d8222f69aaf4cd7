package study

import (
	"maps"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
)

var (
	seedCountRange = operator.Between(1, maxRuns)
	threadRange    = operator.Between(1, 4096)
	percentRange   = operator.Between(0, 100)

	countSchema = config.Integer(operator.AtLeast(0))
	shareSchema = config.Number(operator.Between(0, 1))
	gapSchema   = config.Number(percentRange)
	keysSchema  = config.Either(config.Text, config.Names)
	seedsSchema = config.Either(config.Integer(seedCountRange), config.ListOf(countSchema))
)

var topLevelKeys = config.Keys{
	config.NewKey("description", config.Text, "The question that the study asks."),
	config.NewKey("instances", config.Names, "Paths and globs, relative to this file."),
	config.NewKey("read", readKeys.Table(), "How to read those files."),
	config.NewKey("generate", config.TableOf(generateKeys.Table()), "Instances that are generated from seeds."),
	config.NewKey("groups", config.TableOf(config.Names), "Kinds of instance, by globs of their names."),
	config.NewKey("best-known", config.TableOf(config.Schema{"type": []string{"number", "string"}}), "The best known value of each instance."),
	config.NewKey("bound", config.Time, "Measure gaps from a proven bound, and search so long for that of each instance."),
	config.NewKey("seeds", seedsSchema, "A count, or a list. Every variant gets the same."),
	config.NewKey("budget", budgetKeys.Table(), "What each run gets, in place of its pipeline's stop rules."),
	config.NewKey("pipeline", config.Text, "The pipeline of the tables that name none."),
	config.NewKey("variant", config.TableOf(variantKeys.Table()), "Variants that are written out."),
	config.NewKey("factorial", config.TableOf(factorialKeys.Table()), "Every combination of some factors."),
	config.NewKey("leave-one-out", config.TableOf(leaveOneOutKeys.Table()), "A pipeline without each of some steps."),
	config.NewKey("grid", config.TableOf(gridKeys.Table()), "Every combination of some values."),
	config.NewKey("baseline", config.Text, "The variant that the others are compared with."),
	config.NewKey("compare", config.ListOf(config.Names), "More pairs of variants to compare."),
	config.NewKey("measure", config.Choice(MeasureBest, MeasurePopulation, MeasureArea),
		"What is compared: the best value, the mean of the last population, or the area under the run-time distribution."),
	config.NewKey("target-gap", config.Either(gapSchema, config.ListOf(gapSchema)), "The gap, in percent, within which a run is a success, or a list of them."),
}

var readKeys = config.Keys{
	config.NewKey("format", config.Choice(format.Names()...), "The format of the files."),
	config.NewKey("sense", config.Choice(maxcut.Maximize, maxcut.Minimize), "In place of the format's own sense."),
	config.NewKey("problem", config.Integer(operator.AtLeast(1)), "Which problem to take from a file that holds several."),
	config.NewKey("weight", config.Text, `The column of an edge table that holds the weights, or "none".`),
	config.NewKey("header", config.Choice("yes", "no"), "Whether an edge table's first row names its columns."),
	config.NewKey("decimal", config.Choice("point", "comma"), "The decimal mark, where a file leaves it open."),
	config.NewKey("separator", config.Choice("comma", "semicolon", "bar", "tab", "space"), "What stands between cells, where a file leaves it open."),
	config.NewKey("vartype", config.Choice("binary", "spin"), "The variables of a coo file that does not say."),
	config.NewKey("labels", config.Text, "The attribute of GraphML's nodes that holds their labels."),
}

var generateKeys = config.Keys{
	config.NewKey("kind", config.Choice(slices.Sorted(maps.Keys(rules.KeysOfKind))...), "The kind of graph or model."),
	config.NewKey("weights", config.Schema{"type": []string{"string", "integer"}}, `One weight, or a range such as "-1..1".`),
	config.NewKey("seeds", seedsSchema, "A count, or a list. Each gives a graph."),
	config.NewKey("vertices", countSchema, "For all kinds but toroidal and tour."),
	config.NewKey("edges", countSchema, "For random, planted, independent-set and colouring."),
	config.NewKey("colours", countSchema, "For colouring."),
	config.NewKey("cities", countSchema, "For tour."),
	config.NewKey("shape", config.Text, `For toroidal, such as "20x40".`),
	config.NewKey("layers", countSchema, "For planar: the number of triangulations, which is 2 by default."),
	config.NewKey("density", shareSchema, "For dense: the share of the pairs that are joined."),
	config.NewKey("noise", config.Number(operator.Between(0, 0.5)), "For planted: the share of the signs that go against the hidden cut."),
}

var budgetKeys = config.Keys{
	config.NewKey("time", config.Time, "The time of a run. A bare number is seconds."),
	config.NewKey("work", config.Work, "The counted work of a run, which is the same on any machine and through any plugin."),
	config.NewKey("generations", countSchema, "The generations of a run."),
	config.NewKey("threads", config.Integer(threadRange), "The threads of a run."),
	config.NewKey("target", config.Boolean, "Stop a run when it reaches the best known value of its instance."),
}

var factorKeys = config.Keys{
	config.NewKey("key", keysSchema, "The key of the pipeline that the factor sets, or a list of them."),
	config.NewKey("on", config.Anything, "Its value when the factor is on, or without a key, a table of keys to set. Without on and off, the key is a switch."),
	config.NewKey("off", config.Anything, "The same when the factor is off."),
	config.NewKey("levels", config.Either(config.ListOf(config.Anything), config.TableOf(config.TableOf(config.Anything))),
		"In place of on and off: a list of values of the key, or without a key, a table of keys to set for each level."),
	config.NewKey("description", config.Text, `What the factor is when it is on, as a report should say it: "repairing each child".`),
}

var (
	variantKeys     = append(recipeKeys("command", config.Names, "An outside solver and its arguments, in place of a pipeline."), baseKey)
	baseKey         = config.NewKey("base", config.Text, "The variant that this one is compared with, in place of the baseline.")
	factorialKeys   = recipeKeys("factors", config.TableOf(config.Either(keysSchema, factorKeys.Table())), "The factors, by name.")
	leaveOneOutKeys = recipeKeys("steps", config.Names, "The steps to leave out; by default all that can be.")
	gridKeys        = recipeKeys("values", config.TableOf(config.Anything), "A list of values for each of some keys of the pipeline.")
)

// recipeKeys returns the keys of a table that makes variants: `pipeline`, `set` and the given one.
func recipeKeys(name string, schema config.Schema, help string) config.Keys {
	return config.Keys{
		config.NewKey("pipeline", config.Text, "A built-in pipeline, or a path relative to this file."),
		config.NewKey("set", config.TableOf(config.Anything), "Keys of the pipeline to override."),
		config.NewKey(name, schema, help),
	}
}

// JSONSchema returns a schema with which an editor completes and checks study
// files. It knows keys, types and ranges. Only a [Loader] can check the rest.
func JSONSchema() ([]byte, error) { return topLevelKeys.Table().Document("cutwork study") }
