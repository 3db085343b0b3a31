using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Platform.Access;

/// <summary>Wires tokens, sessions and roles into ASP.NET's authentication, antiforgery and authorization.</summary>
internal static class AccessSetup
{
    public static IServiceCollection AddAccess(this IServiceCollection services)
    {
        // AddAuthentication would also start data protection, which writes a key ring that nothing here uses.
        new AuthenticationBuilder(services.AddAuthenticationCore().AddWebEncoders())
            .AddScheme<AuthenticationSchemeOptions, TokenAuthenticationHandler>(TokenAuthenticationHandler.SchemeName, null);
        return services
            .AddSingleton<IAntiforgery, SessionAntiforgery>()
            .AddSingleton<DriverLinkSigner>()
            .AddAuthorization()
            .AddSingleton<IAuthorizationHandler, RoleRequirement.Handler>();
    }

    /// <summary>Adds authentication, antiforgery and authorization. All three run before a request's body is read.</summary>
    public static IApplicationBuilder UseAccess(this IApplicationBuilder app) => app.UseAuthentication().Use(ValidateAntiforgery).UseAuthorization();

    /// <summary>Denies access to a group's routes unless they name their roles, so that a forgotten route is not left open.</summary>
    public static TRoute DenyByDefault<TRoute>(this TRoute routes)
        where TRoute : IEndpointConventionBuilder => routes.RequireAuthorization(policy => policy.AddRequirements(new RoleRequirement()));

    /// <summary>Names the roles that may call a route. Those given to a route replace those given to its group.</summary>
    public static TRoute AllowRoles<TRoute>(this TRoute route, params AccessRole[] roles)
        where TRoute : IEndpointConventionBuilder => route.WithMetadata(new AllowedRoles(roles));

    /// <summary>
    /// Opens a route to tokens that are limited to one carrier. It must then show and change only what is that carrier's. A group cannot
    /// be opened, so that a route which is added to it later stays closed.
    /// </summary>
    public static RouteHandlerBuilder AllowCarriers(this RouteHandlerBuilder route) => route.WithMetadata(new OpenToCarriers());

    /// <summary>Opens a route to drivers' links, and closes it to everyone else.</summary>
    public static RouteHandlerBuilder AllowOnlyDrivers(this RouteHandlerBuilder route) => route.WithMetadata(new DriversOnly());

    /// <summary>For a route that is called before signing in. Until the first token is issued, it still serves only this machine.</summary>
    public static TRoute AllowWithoutSignIn<TRoute>(this TRoute route)
        where TRoute : IEndpointConventionBuilder => route.AllowRoles().DisableAntiforgery();

    /// <summary>
    /// Replaces ASP.NET's antiforgery middleware, which skips DELETE and only rejects requests to routes that bind a
    /// form. No route here binds one.
    /// </summary>
    private static async Task ValidateAntiforgery(HttpContext http, RequestDelegate next)
    {
        await http.RequestServices.GetRequiredService<IAntiforgery>().ValidateRequestAsync(http);
        await next(http);
    }
}
