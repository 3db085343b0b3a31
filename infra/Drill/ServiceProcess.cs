namespace CwPipeline.Drill;

/// <summary>One <c>cw serve --role</c> process that can be killed and restarted. The output of every instance is kept.</summary>
internal sealed class ServiceProcess : IDisposable
{
    private static readonly HttpClient Http = new(new HttpClientHandler { UseProxy = false });

    private readonly Dictionary<string, string> settings;
    private readonly List<ChildProcess> instances = [];

    public ServiceProcess(string role, Dictionary<string, string> settings)
    {
        (Role, this.settings) = (role, new(settings));
        Start();
    }

    public string Role { get; }

    public string Url { get; } = $"http://127.0.0.1:{Ports.Free()}";

    public ChildProcess Process => instances[^1];

    public IEnumerable<string> Log => instances.SelectMany(instance => instance.Lines);

    public void Start() => instances.Add(ChildProcess.CwIgnoringFileSizeSignal(["serve", "--role", Role, "--urls", Url], settings));

    /// <summary>False while the service is still starting. Throws if its process has exited.</summary>
    public async Task<bool> IsHealthy()
    {
        try
        {
            using var response = await Http.GetAsync(new Uri($"{Url}/health"));
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return Process.HasExited ? throw new InvalidOperationException($"{Role} has stopped:\n{Process.Output}") : false;
        }
    }

    public void Dispose() => instances.ForEach(instance => instance.Dispose());
}
