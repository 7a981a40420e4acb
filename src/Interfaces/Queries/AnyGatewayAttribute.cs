using Orleans.CodeGeneration;

namespace RdfDedup.Interfaces.Queries;

/// <summary>
/// Has a client send the calls through the gateways in turn. Orleans otherwise keeps to one gateway for each grain, and a
/// stateless worker runs where its call arrives, so one silo would coordinate all of a client's queries.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
[InvokableCustomInitializer("AddInvokeMethodOptions", InvokeMethodOptions.Unordered)]
internal sealed class AnyGatewayAttribute : Attribute;
