namespace CwPipeline.Tests.Deployed;

/// <summary>Tests that start processes run by themselves, since two cores are soon full.</summary>
[CollectionDefinition(nameof(RunsAlone), DisableParallelization = true)]
public sealed class RunsAlone;
