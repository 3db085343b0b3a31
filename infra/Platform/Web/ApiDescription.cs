using CwPipeline.Platform.Access;
using CwPipeline.Platform.Hosting;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace CwPipeline.Platform.Web;

/// <summary>Adds to the OpenAPI document what the routes' signatures do not show: who may call each, and how it fails.</summary>
internal static class ApiDescription
{
    private const string Scheme = "token";
    private const string DriverScheme = "driverLink";

    public static IServiceCollection AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(options => options.AddOperationTransformer(Describe).AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo { Title = "CwPipeline", Version = Telemetry.Version.Split('+')[0] };
            document.AddComponent<IOpenApiSecurityScheme>(
                Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "From cw token add." });
            document.AddComponent<IOpenApiSecurityScheme>(DriverScheme, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = DriverLinkSigner.Scheme,
                Description = "What follows the # in a driver's link.",
            });
            return Task.CompletedTask;
        }));

    private static async Task Describe(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        if (context.Description.ActionDescriptor.EndpointMetadata.OfType<AllowedRoles>().LastOrDefault() is { Roles: [_, ..] roles })
        {
            var isOpenToCarriers = context.Description.ActionDescriptor.EndpointMetadata.OfType<OpenToCarriers>().Any();
            operation.Description = $"Roles: {Token.FormatRoles(roles, ", ")}.{(isOpenToCarriers ? " A carrier's token gets its own part." : "")}";
            operation.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] }];
        }

        if (context.Description.ActionDescriptor.EndpointMetadata.OfType<DriversOnly>().Any())
        {
            operation.Description = "Only for a driver's link.";
            operation.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(DriverScheme, context.Document)] = [] }];
        }

        context.Document!.AddComponent<IOpenApiSchema>(
            nameof(ProblemDetails), await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), cancellationToken: cancellation));
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "Problem details (RFC 9457). A refused file also has problems, each with its code, file, row, cause and remedy.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(nameof(ProblemDetails), context.Document) },
            },
        };
    }
}
