namespace CwPipeline.Messages;

/// <summary>Starts a run.</summary>
/// <param name="SchemeFilesId">The fee table and any bonus table; an empty set for the market fee.</param>
public sealed record IngestScenario(RunRequest Request, string ScenarioFilesId, string SchemeFilesId) : IStageMessage;

public sealed record ScenarioIngested(RunRequest Request, string ScenarioId, string SchemeId) : IStageMessage;

public sealed record NetworkBuilt(RunRequest Request, string ScenarioId, string SchemeId, string RoadsId, string NetworkId) : IStageMessage;

/// <summary>A night's fee design failed or ran out of time.</summary>
public sealed record DesignAbandoned(RunRequest Request, string Reason) : IStageMessage;

public sealed record DecisionMade(RunRequest Request, string DecisionId) : IStageMessage;
