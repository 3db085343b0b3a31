namespace CwPipeline.Tests.Support;

internal static class Containers
{
    /// <summary>No test looks for a Docker engine unasked.</summary>
    public static bool AreWanted => Environment.GetEnvironmentVariable("CW_TEST_CONTAINERS") == "1";
}
