using System.Runtime.Loader;

namespace CwPipeline.Host;

internal static class WarmStart
{
    /// <summary>
    /// Has the runtime note which methods this command compiles, so that next time the second core compiles them ahead of need.
    /// It changes no result, and takes a fifth off a district's plan.
    /// </summary>
    public static void For(string[] args)
    {
        if (args is not [("plan" or "run" or "replan") and var command, ..])
        {
            return;
        }

        try
        {
            var home = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
            AssemblyLoadContext.Default.SetProfileOptimizationRoot(Directory.CreateDirectory(Path.Combine(home, "cwpipeline", "startup")).FullName);
            AssemblyLoadContext.Default.StartProfileOptimization(command);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a home of its own, it only starts more slowly.
        }
    }
}
