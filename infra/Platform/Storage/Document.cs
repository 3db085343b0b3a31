using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Platform.Storage;

/// <summary>Something stored once, under the SHA-256 hash of its bytes.</summary>
/// <param name="Value">What the bytes stand for, kept so that this process need not parse them again.</param>
internal sealed record Document(string Id, string Kind, byte[] Body, object Value)
{
    public static Document Of<T>(T value)
        where T : notnull => Of(typeof(T).Name, JsonSerializer.SerializeToUtf8Bytes(value, typeof(T), StoredJson.Default), value);

    public static Document OfFile(byte[] content) => Of("File", content, content);

    private static Document Of(string kind, byte[] body, object value) => new(Convert.ToHexStringLower(SHA256.HashData(body)), kind, body, value);
}

/// <summary>Files by name and the id of their content.</summary>
internal sealed record FileSet(IReadOnlyList<FileSet.Entry> Files)
{
    public sealed record Entry(string Name, string ContentId);
}

/// <summary>Every type that the store holds as JSON.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true)]
[JsonSerializable(typeof(Scenario))]
[JsonSerializable(typeof(Network))]
[JsonSerializable(typeof(Scheme))]
[JsonSerializable(typeof(Plan))]
[JsonSerializable(typeof(Certificate))]
[JsonSerializable(typeof(Decision))]
[JsonSerializable(typeof(FileSet))]
[JsonSerializable(typeof(IngestScenario))]
[JsonSerializable(typeof(ScenarioIngested))]
[JsonSerializable(typeof(NetworkBuilt))]
[JsonSerializable(typeof(DecisionMade))]
[JsonSerializable(typeof(RunCompleted))]
[JsonSerializable(typeof(RunFailed))]
internal sealed partial class StoredJson : JsonSerializerContext;
