using System.CommandLine;

namespace CwPipeline.Benchmarks;

internal sealed class GenerateCommand : Command
{
    public GenerateCommand()
        : base("generate", "Write a synthetic scenario folder.")
    {
        var kind = new Argument<string>("KIND").AcceptOnlyFromAmong([.. SyntheticDistrict.Kinds.Keys]);
        var folder = new Argument<string>("DIR");
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
        Array.ForEach<Argument>([kind, folder], Arguments.Add);
        Options.Add(seed);
        SetAction(parseResult =>
            (SyntheticDistrict.Kinds[parseResult.GetRequiredValue(kind)] with { Seed = parseResult.GetValue(seed) })
                .WriteTo(parseResult.GetRequiredValue(folder)));
    }
}
