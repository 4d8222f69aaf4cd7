package pipeline

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

var (
	populationRange = operator.Between(1, maxPopulation)
	islandRange     = operator.Between(1, maxIslands)
	factorRange     = operator.Between(0.01, 100)
	weightRange     = operator.Between(1e-9, 1e9)
	shareRange      = operator.Between(0, 1)
)

// searchKeys are those that a pipeline and a rival both have.
var searchKeys = config.Keys{
	config.NewKey("extends", config.Text, "The pipeline to start from: a built-in name, or a path relative to this file."),
	config.NewKey("population", config.Integer(populationRange), "Solutions on each island."),
	config.NewKey("start", config.Names, "Steps that make the population. The first is an initializer."),
	config.NewKey("generation", config.Names, "Steps that repeat."),
	config.NewKey("restart", restartKeys.Table(), "When to end an epoch, and run start again."),
	config.NewKey("islands", islandKeys.Table(), "Populations that evolve apart and trade solutions."),
	config.NewKey("step", config.TableOf(config.Schema{"$ref": "#/definitions/step"}), "The steps, by name."),
}

var topLevelKeys = slices.Concat(searchKeys, config.Keys{
	config.NewKey("description", config.Text, "One line about the pipeline."),
	config.NewKey("reduce", config.Boolean, "Shrink the graph by exact reductions before the search."),
	config.NewKey("prove", config.Boolean, "Solve a small graph exactly after the start steps, and stop."),
	config.NewKey("stop", stopKeys.Table(), "The first rule that is met ends the run."),
	config.NewKey("rival", config.TableOf(rivalKeys.Table()), "Other pipelines, by name, that compete with this one for the run's work."),
})

var rivalKeys = slices.Concat(searchKeys, config.Keys{
	config.NewKey("enabled", config.Boolean, "Whether the rival runs."),
	config.NewKey("needs-constraints", config.Boolean, "Whether the rival runs only on a model that has constraints or integers."),
	config.NewKey("first", config.Boolean, "Whether the rival runs its start steps before the pipeline's own."),
	config.NewKey("takes-over", config.OrFalse(densenessKeys.Table()), "The only graphs on which the rival runs. There it goes before the pipeline's own steps."),
	config.NewKey("weight", config.Number(weightRange), "Multiplies the rival's share of the work."),
	config.NewKey("delay", config.Number(operator.AtLeast(0)), "The work, in millions, that the run does before the rival joins."),
})

var stopKeys = config.Keys{
	config.NewKey("time", config.OrFalse(config.Time), "Stop after this long. A bare number is seconds."),
	config.NewKey("work", config.OrFalse(config.Work), "Stop after this much counted work. A billion units take a second or two."),
	config.NewKey("generations", config.OrFalse(config.Integer(operator.AtLeast(0))), "Stop after this many generations."),
	config.NewKey("target", config.OrFalse(config.Schema{"type": []string{"number", "string"}}), "Stop at this value of the objective, or a better one."),
	config.NewKey("stagnation", config.Period, "Stop after this many generations without a better solution."),
}

var restartKeys = config.Keys{
	config.NewKey("enabled", config.Boolean, "Whether to restart at all."),
	config.NewKey("every", config.Period, "Generations in an epoch."),
	config.NewKey("stagnation", config.Period, "Generations without a better solution that end an epoch."),
	config.NewKey("keep", config.Integer(operator.AtLeast(0)), "How many of the best solutions enter the next epoch."),
	config.NewKey("grow", config.Keys{config.NewKey("every", growth, ""), config.NewKey("population", growth, "")}.Table(), growHelp),
}

var islandKeys = config.Keys{
	config.NewKey("count", config.Integer(islandRange), "The number of islands."),
	config.NewKey("every", config.Integer(operator.AtLeast(1)), "Generations between migrations."),
	config.NewKey("migrants", config.Integer(operator.AtLeast(0)), "Solutions that each island receives."),
	config.NewKey("topology", config.Choice(Ring, Complete), "Which islands send migrants to which."),
}

var (
	growthKeys = config.Keys{
		config.NewKey("factor", config.Number(factorRange), "What the number is multiplied by."),
		config.NewKey("limit", config.Number(operator.Range{}), "Where it stops."),
	}
	growth = config.OrFalse(config.Either(config.Number(factorRange), growthKeys.Table()))
)

var mate = config.Choice(allMates...)

const growHelp = "Numbers to multiply at each restart."

// stepKeys are [operator.ReservedNames], and memoryKey.
var stepKeys = config.Keys{
	config.NewKey("use", config.Schema{"$ref": "#/definitions/operator"}, "The operator."),
	config.NewKey("enabled", config.Boolean, "Whether the step runs."),
	config.NewKey("on", config.Choice(OnOffspring, OnPopulation, OnBest), "The pool that the step works on."),
	config.NewKey("share", config.Number(shareRange), "The part of the pool to take, drawn at random."),
	config.NewKey("except", config.Names, `Leave out "best", and what the named earlier steps took.`),
	config.NewKey("every", config.Period, "Run in every such generation of an epoch."),
	config.NewKey("stagnation", config.Period, "Run after each such stretch of generations without progress."),
	config.NewKey("with", config.Either(mate, config.ListOf(mate)), "For a crossover: the mate of each child, or a list of several."),
	config.NewKey(memoryKey, config.Anything, "The step whose memory this one reads."),
	config.NewKey("offspring", config.Integer(populationRange), "For a selection: children in each generation."),
	config.NewKey("choose", config.Names, "Steps of which one is drawn for each solution."),
	config.NewKey("weight", config.Number(weightRange), "For an option of a choice: how often it is drawn."),
	config.NewKey("adaptive", config.Boolean, "For a choice: draw the options that succeed more often."),
	config.NewKey("grow", config.TableOf(growth), growHelp),
}

// JSONSchema returns a schema with which an editor completes and checks pipeline
// files that use some operators. It knows keys, types and ranges. Only a
// [Loader] can check the rest, such as the order of steps and inherited operators.
func JSONSchema(operators []operator.Definition) ([]byte, error) {
	var names, cases []config.Schema
	var ownKeys config.Keys
	for _, name := range stepKeys.Names() {
		ownKeys = append(ownKeys, config.NewKey(name, config.Anything, ""))
	}
	for _, d := range operators {
		keys := slices.Clone(ownKeys)
		for _, param := range d.Params() {
			keys = append(keys, config.NewKey(param.Name, schemaOf(param), param.Help))
		}
		names = append(names, config.Schema{"const": d.Name, "description": d.Summary})
		cases = append(cases, config.Schema{
			"if":   config.Schema{"required": []string{"use"}, "properties": config.Schema{"use": config.Schema{"const": d.Name}}},
			"then": keys.Table(),
		})
	}
	step := stepKeys.Table().With("additionalProperties", true)
	if cases != nil {
		step["allOf"] = cases
	}
	pluginOperator := config.Text.With("pattern", "/").With("description", "An operator of a plugin.")
	definitions := config.Schema{
		"step":     step,
		"operator": config.Either(append(names, pluginOperator)...),
	}
	return topLevelKeys.Table().With("definitions", definitions).Document("cutwork pipeline")
}

func schemaOf(param operator.Param) config.Schema {
	schema := config.Schema{"type": param.Kind} // kinds have JSON Schema's names
	switch {
	case len(param.Choices) > 0:
		schema = config.Choice(param.Choices...)
	case param.Kind == operator.KindInt || param.Kind == operator.KindFloat:
		schema = config.Number(param.Range).With("type", param.Kind)
	}
	return schema.With("default", param.Default)
}

var densenessKeys = config.Keys{
	config.NewKey("density", config.Number(operator.Between(0, 1)), "The least share of the pairs of vertices that are joined."),
	config.NewKey("degree", config.Integer(operator.AtLeast(1)), "The least mean degree."),
	config.NewKey("hub", config.Number(operator.Between(0, 1)), "The greatest share of the absolute weight that lies at one vertex. 0 allows any."),
}
