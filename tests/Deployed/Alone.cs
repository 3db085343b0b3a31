namespace CwPipeline.Tests.Deployed;

/// <summary>Tests that start processes run by themselves, since two cores are soon full.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
